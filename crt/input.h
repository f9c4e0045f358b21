/* Buffered standard input. */
#pragma once
#include "output.h"

static unsigned char bfc_input[1 << 16];

static size_t bfc_input_next, bfc_input_length;

/* Waits for more input, after showing the output that may be its prompt. False at the end. */
BFC_NOINLINE static bool bfc_refill(void) {
    bfc_flush();
    long count = bfc_os_read(BFC_STDIN, bfc_input, sizeof bfc_input);
    /* A closed standard input is an empty one. */
    if (count < 0 && errno != EBADF) {
        bfc_fail_system("cannot read standard input", bfc_program_name);
    }
    bfc_input_next = 0;
    bfc_input_length = count < 0 ? 0 : (size_t)count;
    return count > 0;
}

/* The next byte, left unread, or -1 at the end. */
static inline int bfc_peek_byte(void) {
    if (BFC_UNLIKELY(bfc_input_next == bfc_input_length) && !bfc_refill()) return -1;
    return bfc_input[bfc_input_next];
}

/* The next byte, or -1 at the end. */
static inline int bfc_get_byte(void) {
    int byte = bfc_peek_byte();
    bfc_input_next += byte >= 0;
    return byte;
}
