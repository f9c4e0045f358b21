/* The one exit for run-time errors, and the output buffer, which it empties first. */
#pragma once
#include "platform/system.h"

/* Stands for the position in errors that have none, such as a failed write. */
static const char *bfc_program_name = "";

static unsigned char bfc_output[1 << 16];
static size_t bfc_output_length;

static bool bfc_try_flush(void) {
    size_t length = bfc_output_length;
    bfc_output_length = 0;
    return bfc_os_write(BFC_STDOUT, bfc_output, length);
}

/* Whether a person watches standard output, and so should see each line at once. */
static bool bfc_interactive;

/* Writes to standard error. If that fails, there is nowhere left to say so. */
static void bfc_report(const char *text) { (void)bfc_os_write(BFC_STDERR, text, strlen(text)); }

/* Ends the program with `at: error: message: detail`. The detail may be NULL. */
BFC_COLD static _Noreturn void bfc_fail_with(const char *message, const char *detail,
                                             const char *at) {
    (void)bfc_try_flush();
    bfc_report(at);
    bfc_report(": error: ");
    bfc_report(message);
    if (detail) {
        bfc_report(": ");
        bfc_report(detail);
    }
    bfc_report("\n");
    exit(1);
}

BFC_COLD static _Noreturn void bfc_fail(const char *message, const char *at) {
    bfc_fail_with(message, NULL, at);
}

/* Fails with the reason that errno gives. */
BFC_COLD static _Noreturn void bfc_fail_system(const char *message, const char *at) {
    bfc_fail_with(message, strerror(errno), at);
}
