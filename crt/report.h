/* Where the text of an error goes, and what follows it: a program writes it to standard error and
 * exits, and a library keeps it and returns to its host. */
#pragma once
#include "buffer.h"
#include "platform/jump.h"

#if BFC_LIBRARY
static enum {
    BFC_UNSTARTED,
    BFC_STARTING,
    BFC_IDLE,
    BFC_BUSY,
    /* Its top level has failed. */
    BFC_BROKEN
} bfc_library_state;

static bfc_jump_place bfc_host;

BFC_NOINLINE static _Noreturn void bfc_return_to_host(void) { BFC_JUMP_BACK(bfc_host); }

static char bfc_last_error[4096];

static bool bfc_is_failing;

static void bfc_begin_error(void) {
    bfc_last_error[0] = '\0';
    bfc_is_failing = true;
}

/* Adds to the error if one has begun, as far as there is room. */
static void bfc_report(const char *text) {
    if (!bfc_is_failing) {
        (void)bfc_os_write(BFC_STDERR, text, strlen(text));
        return;
    }
    size_t length = strlen(bfc_last_error);
    while (*text && length + 1 < sizeof bfc_last_error) bfc_last_error[length++] = *text++;
    bfc_last_error[length] = '\0';
}

static _Noreturn void bfc_end_error(void) {
    /* The last line needs no end. */
    bfc_last_error[strlen(bfc_last_error) - 1] = '\0';
    bfc_return_to_host();
}
#else
static void bfc_begin_error(void) { (void)bfc_try_flush(); }

/* Writes to standard error. If that fails, there is nowhere left to say so. */
static void bfc_report(const char *text) { (void)bfc_os_write(BFC_STDERR, text, strlen(text)); }

static _Noreturn void bfc_end_error(void) { exit(1); }
#endif
