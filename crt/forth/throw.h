/* Exceptions, and the report of one that nothing catches. */
#pragma once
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
    case -1:
    case -2: return "aborted";
    case -3: return "stack overflow";
    case -4: return "stack underflow";
    case -5: return "return stack overflow";
    case -6: return "return stack underflow";
    case -8: return "dictionary overflow";
    case -9: return "invalid memory address";
    case -10: return "division by zero";
    case -11: return "result out of range";
    case -17: return "pictured output is too long";
    case -21: return "undefined word: a deferred word is not set";
    case -44: return "float stack overflow";
    case -45: return "float stack underflow";
    case -514: return "cannot open: no such file or directory";
    case -524: return "out of memory";
    case -525: return "cannot open: permission denied";
    case -540: return "cannot write: no space left on the device";
#if BFC_FORTH_ENGINE
    case -13: return "undefined word";
    case -14: return "compile-only word";
    case -15: return "cannot forget a word of the system";
    case -16: return "expected a name";
    case -18: return "the line or string is too long";
    case -22: return "unmatched control word";
    case -25: return "the return stack is unbalanced";
    case -28: return "user interrupt";
    case -32: return "not a value";
    case -39: return "unclosed text or definition";
    case -49: return "too many word lists in the search order";
    case -50: return "the search order is empty";
    case -52: return "control structures are nested too deeply";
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
    if (has_detail && code == -2) message = NULL;
    if (!at) at = bfc_forth_position;
    if (!at && bfc_forth_find_position) at = bfc_forth_find_position();
    bfc_forth_position = NULL;
    char number[BFC_DECIMAL_BYTES + 1] = "";
    (void)bfc_try_flush();
    bfc_report(at ? at : bfc_program_name);
    bfc_report(": error: ");
    bfc_report(message ? message : has_detail ? "" : "uncaught exception ");
    bfc_report(message && has_detail ? ": " : "");
    if (has_detail) bfc_report(bfc_forth_detail.text);
    if (!message && !has_detail) bfc_report(bfc_format_decimal(code, number + BFC_DECIMAL_BYTES));
    bfc_report("\n");
    bfc_forth_detail.code = 0;
}

static void bfc_forth_report(bfc_int code) { bfc_forth_describe(code, NULL); }

BFC_COLD static _Noreturn void bfc_forth_throw(bfc_int code, const char *at) {
    if (bfc_forth_unwind) bfc_forth_unwind(code);
    bfc_forth_describe(code, at);
    exit(1);
}

static inline void bfc_forth_throw_if(bfc_int code, const char *at) {
    if (BFC_UNLIKELY(code != 0)) bfc_forth_throw(code, at);
}

static _Noreturn void bfc_forth_exit(bfc_int status) { bfc_exit((int)(status & 255)); }
