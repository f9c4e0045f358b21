/* Forth's standard input. A terminal gives `key` each key, and all other words edited lines. */
#pragma once
#include "forth/throw.h"
#include "input.h"
#include "platform/keyboard.h"

static bfc_int bfc_forth_lines_read;

static bfc_int bfc_forth_input_line(void) { return bfc_forth_lines_read + 1; }

static inline bool bfc_forth_has_byte(void) { return bfc_input_next < bfc_input_length; }

static inline int bfc_forth_take_byte(void) {
    int byte = bfc_input[bfc_input_next++];
#if BFC_FORTH_ENGINE
    bfc_forth_lines_read += byte == '\n';
#endif
    return byte;
}

static bool bfc_forth_input_has_ended;

BFC_NOINLINE static bool bfc_forth_await_line(void) {
    if (bfc_restore_terminal) bfc_restore_terminal();
    if ((bfc_forth_input_has_ended = !bfc_refill())) return false;
    /* What was typed ahead, while the terminal still gave keys, has Enter as a CR. */
    for (size_t index = 0; bfc_restore_terminal && index < bfc_input_length; index++) {
        if (bfc_input[index] == '\r') bfc_input[index] = '\n';
    }
    return true;
}

/* If set, it gives the bytes of `key` and `accept`. */
static bfc_int (*bfc_forth_diverted_key)(void);

/* The next byte of a line, or -1 at the end. */
static inline bfc_int bfc_forth_line_key(void) {
    return BFC_LIKELY(bfc_forth_has_byte()) || bfc_forth_await_line() ? bfc_forth_take_byte() : -1;
}

static inline bfc_int bfc_forth_typed_key(void) {
    return bfc_forth_diverted_key ? bfc_forth_diverted_key() : bfc_forth_line_key();
}

/* The mode changes before the prompt shows, so that no answer to it is echoed. */
static bool bfc_forth_start_keys(void) {
    bool gives_keys = bfc_os_start_keys();
    if (gives_keys) bfc_restore_terminal = bfc_os_end_keys;
    bfc_flush();
    return gives_keys;
}

BFC_NOINLINE static bfc_int bfc_forth_await_key(void) {
    return bfc_forth_start_keys() ? bfc_os_key() : bfc_forth_line_key();
}

static inline bfc_int bfc_forth_key(void) {
    if (bfc_forth_diverted_key) return bfc_forth_diverted_key();
    return BFC_LIKELY(bfc_forth_has_byte()) ? bfc_forth_take_byte() : bfc_forth_await_key();
}

/* Whether `key` would answer at once, if only with the end of the input. */
static bfc_int bfc_forth_key_ready(void) {
    if (bfc_forth_has_byte() || bfc_forth_diverted_key) return -1;
    (void)bfc_forth_start_keys();
    return bfc_flag(bfc_os_has_input(BFC_STDIN));
}

static bfc_int bfc_forth_is_terminal(void) { return bfc_flag(bfc_os_is_terminal(BFC_STDIN)); }

static void bfc_forth_window(bfc_int *rows, bfc_int *columns) {
    int size[2] = {24, 80};
    bfc_os_window(size);
    *rows = size[0];
    *columns = size[1];
}

static void bfc_forth_interrupt(void) {
    /* The signal may have come between filling the buffer and emptying it. */
    bfc_flush();
    bfc_forth_throw(BFC_FORTH_INTERRUPTED, NULL);
}

/* From now on, Ctrl-C is an exception. */
static void bfc_forth_catch_interrupts(void) { bfc_on_interrupt = bfc_forth_interrupt; }
