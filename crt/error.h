/* The one exit for run-time errors. */
#pragma once
#include "decimal.h"
#include "report.h"

/* Stands for the position in errors that have none, such as a failed write. */
static const char *bfc_program_name = "";

/* If set, it lists the calls that have led to an error at that position. */
static void (*bfc_report_calls)(const char *at);

/* Ends the program with `at: error: message: detail`. The detail may be NULL. */
BFC_COLD static _Noreturn void bfc_fail_with(const char *message, const char *detail,
                                             const char *at) {
    bfc_begin_error();
    bfc_report(at);
    bfc_report(": error: ");
    bfc_report(message);
    if (detail) {
        bfc_report(": ");
        bfc_report(detail);
    }
    bfc_report("\n");
    if (bfc_report_calls) bfc_report_calls(at);
    bfc_end_error();
}

BFC_COLD static _Noreturn void bfc_fail(const char *message, const char *at) {
    bfc_fail_with(message, NULL, at);
}

/* The numbers take the places of the one or two `%` in the message, which must be short. */
BFC_COLD static _Noreturn void bfc_fail_showing(const char *message, int64_t first, int64_t second,
                                                const char *at) {
    char text[160], *end = text;
    for (; *message; message++) {
        if (*message != '%') {
            *end++ = *message;
            continue;
        }
        char digits[BFC_DECIMAL_BYTES + 1] = "";
        end += strlen(strcpy(end, bfc_format_decimal(first, digits + BFC_DECIMAL_BYTES)));
        first = second;
    }
    *end = '\0';
    bfc_fail(text, at);
}

/* Fails with the reason that errno gives. */
BFC_COLD static _Noreturn void bfc_fail_system(const char *message, const char *at) {
    bfc_fail_with(message, strerror(errno), at);
}
