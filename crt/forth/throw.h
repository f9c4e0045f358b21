/* Exceptions, and the report of one that nothing catches. */
#pragma once
#include "forth/codes.h"
#include "forth/layout.h"
#include "process.h"

/* If set, it is offered each exception, and returns only if there is nothing to catch it. */
static void (*bfc_forth_unwind)(bfc_int code);

/* Where native code has called the threaded code that is running, which has no positions. */
static const char *bfc_forth_position;

/* If set, it finds the text interpreter's position, which serves where there is no other. */
static const char *(*bfc_forth_find_position)(void);

/* If set, it gives the text that `exception` has registered for a code. */
static void (*bfc_forth_find_message)(bfc_int code);

/* A text that belongs to the exception of that code, such as the name of an undefined word. */
static struct {
    bfc_int code;
    char text[1024];
} bfc_forth_detail;

static const char *bfc_forth_message(bfc_int code) {
    switch (code) {
    case BFC_FORTH_ABORT:
    case BFC_FORTH_ABORT_WITH_TEXT: return "aborted";
    case BFC_FORTH_STACK_OVERFLOW: return "stack overflow";
    case BFC_FORTH_STACK_UNDERFLOW: return "stack underflow";
    case BFC_FORTH_RETURN_OVERFLOW: return "return stack overflow";
    case BFC_FORTH_RETURN_UNDERFLOW: return "return stack underflow";
    case BFC_FORTH_DICTIONARY_OVERFLOW: return "dictionary overflow";
    case BFC_FORTH_INVALID_MEMORY: return "invalid memory address";
    case BFC_FORTH_DIVISION_BY_ZERO: return "division by zero";
    case BFC_FORTH_OUT_OF_RANGE: return "result out of range";
    case BFC_FORTH_PICTURE_OVERFLOW: return "pictured output is too long";
    case BFC_FORTH_UNSUPPORTED: return "undefined word: a deferred word is not set";
    case BFC_FORTH_FLOAT_OVERFLOW: return "float stack overflow";
    case BFC_FORTH_FLOAT_UNDERFLOW: return "float stack underflow";
    case BFC_FORTH_NO_SUCH_FILE: return "cannot open: no such file or directory";
    case BFC_FORTH_NO_MEMORY: return "out of memory";
    case BFC_FORTH_NO_PERMISSION: return "cannot open: permission denied";
    case BFC_FORTH_NO_SPACE: return "cannot write: no space left on the device";
#if BFC_FORTH_IS_OPEN
    case BFC_FORTH_TOO_MANY_CALLBACKS: return "too many callbacks of one type: raise `callback#`";
#endif
#if BFC_FORTH_ENGINE
    case BFC_FORTH_UNSEEN_C: return "the build has not seen this C function's declaration";
    case BFC_FORTH_UNDEFINED: return "undefined word";
    case BFC_FORTH_COMPILE_ONLY: return "compile-only word";
    case BFC_FORTH_CANNOT_FORGET: return "cannot forget a word of the system";
    case BFC_FORTH_NO_NAME: return "expected a name";
    case BFC_FORTH_TEXT_TOO_LONG: return "the line or string is too long";
    case BFC_FORTH_UNMATCHED: return "unmatched control word";
    case BFC_FORTH_RETURN_IMBALANCE: return "the return stack is unbalanced";
    case BFC_FORTH_INTERRUPTED: return "user interrupt";
    case BFC_FORTH_NOT_A_VALUE: return "not a value";
    case BFC_FORTH_UNCLOSED: return "unclosed text or definition";
    case BFC_FORTH_ORDER_OVERFLOW: return "too many word lists in the search order";
    case BFC_FORTH_ORDER_UNDERFLOW: return "the search order is empty";
    case BFC_FORTH_NESTED_TOO_DEEPLY: return "control structures are nested too deeply";
#endif
    default: return NULL;
    }
}

/* Prints `at: error: message` for an exception. */
BFC_COLD static void bfc_forth_describe(bfc_int code, const char *at) {
    if (bfc_forth_find_message) bfc_forth_find_message(code);
    const char *message = bfc_forth_message(code);
    bool has_detail = bfc_forth_detail.code == code && bfc_forth_detail.text[0];
    if (has_detail && code < -512 && code > -4096) message = "cannot open";
    if (has_detail && code == BFC_FORTH_ABORT_WITH_TEXT) message = NULL;
    if (!at) at = bfc_forth_position;
    if (!at && bfc_forth_find_position) at = bfc_forth_find_position();
    bfc_forth_position = NULL;
    char number[BFC_DECIMAL_BYTES + 1] = "";
    bfc_begin_error();
    bfc_report(at ? at : bfc_program_name);
    bfc_report(": error: ");
    bfc_report(message ? message : has_detail ? "" : "uncaught exception ");
    bfc_report(message && has_detail ? ": " : "");
    if (has_detail) bfc_report(bfc_forth_detail.text);
    if (!message && !has_detail) bfc_report(bfc_format_decimal(code, number + BFC_DECIMAL_BYTES));
    bfc_report("\n");
    if (bfc_report_calls && at) bfc_report_calls(at);
    bfc_forth_detail.code = 0;
}

static void bfc_forth_report(bfc_int code) { bfc_forth_describe(code, NULL); }

BFC_COLD static _Noreturn void bfc_forth_throw(bfc_int code, const char *at) {
    if (bfc_forth_unwind) bfc_forth_unwind(code);
    bfc_forth_describe(code, at);
    bfc_end_error();
}

static inline void bfc_forth_throw_if(bfc_int code, const char *at) {
    if (BFC_UNLIKELY(code != 0)) bfc_forth_throw(code, at);
}

static _Noreturn void bfc_forth_exit(bfc_int status) { bfc_exit((int)(status & 255)); }
