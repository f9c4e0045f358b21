/* Brainfuck's input and output. */
#pragma once
#include "input.h"
#include "random.h"
#include "tape/cells.h"

/* , */
BFC_TAPE_INLINE bfc_tape_cell bfc_tape_read(bfc_tape_cell old) {
    int byte = bfc_get_byte();
#if BFC_TAPE_EOF_IS_ZERO
    old = 0;
#elif BFC_TAPE_EOF_IS_MINUS_ONE
    old = (bfc_tape_cell)-1;
#endif
    return byte < 0 ? old : (bfc_tape_cell)byte;
}

/* . */
BFC_TAPE_INLINE void bfc_tape_put_byte(int64_t value) { bfc_put_byte((int)(value & 255)); }

/* A message that is built in cells. Each letter is off by a shift, which its key names: `a` is the
 * first. The shifts are zero if those cells were clear, as most programs expect. */
BFC_NOINLINE static void bfc_tape_put_text(const char *text, const char *keys,
                                           const bfc_tape_cell *shifts) {
    for (; *text; text++, keys++) bfc_put_byte((int)((*text + shifts[*keys - 'a']) & 255));
}

/* h */
static void bfc_tape_put_hex(uint32_t value) {
    if (value > 15) bfc_tape_put_hex(value / 16);
    bfc_put_byte("0123456789abcdef"[value % 16]);
}

/* ~ */
static inline bfc_tape_cell bfc_tape_random(void) { return (bfc_tape_cell)(bfc_random() >> 56); }

/* @ */
static inline void bfc_tape_signal(const char *at) { bfc_fail("error condition signalled", at); }
