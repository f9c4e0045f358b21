/* Brainfuck's input and output. */
#pragma once
#include "input.h"
#include "random.h"
#include "tape/cells.h"

/* In a large program, copies of the code for input and output would slow the build. */
#if BFC_TAPE_IS_LARGE
#define BFC_TAPE_IO BFC_NOINLINE static
#else
#define BFC_TAPE_IO static inline
#endif

/* , */
BFC_TAPE_IO bfc_tape_cell bfc_tape_read(bfc_tape_cell old) {
    int byte = bfc_get_byte();
#if BFC_TAPE_EOF_IS_ZERO
    old = 0;
#elif BFC_TAPE_EOF_IS_MINUS_ONE
    old = (bfc_tape_cell)-1;
#endif
    return byte < 0 ? old : (bfc_tape_cell)byte;
}

/* . */
BFC_TAPE_IO void bfc_tape_put_byte(int64_t value) { bfc_put_byte((int)(value & 255)); }

/* h */
static void bfc_tape_put_hex(uint32_t value) {
    if (value > 15) bfc_tape_put_hex(value / 16);
    bfc_put_byte("0123456789abcdef"[value % 16]);
}

/* ~ */
static inline bfc_tape_cell bfc_tape_random(void) { return (bfc_tape_cell)(bfc_random() >> 56); }

/* @ */
static inline void bfc_tape_signal(const char *at) { bfc_fail("error condition signalled", at); }
