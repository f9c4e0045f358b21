/* The stack of extended Brainfuck. Its depth `sp` and a function's `mark` are the caller's locals.
 *
 * The slots above the top can be seen only by a program that stores to $5. No other pays for
 * keeping them at zero. */
#pragma once
#include "input.h"

enum { BFC_TAPE_STACK_SLOTS = 1 << 20 };

static int64_t bfc_tape_stack[BFC_TAPE_STACK_SLOTS];

/* From here or from the top, whichever is higher, all slots are zero. */
static int64_t bfc_tape_stack_used;

static inline int64_t bfc_tape_minimum(int64_t a, int64_t b) { return a < b ? a : b; }

static inline void bfc_tape_need_room(int64_t sp, int count, const char *at) {
    if (BFC_UNLIKELY(sp > BFC_TAPE_STACK_SLOTS - count)) {
        bfc_fail("stack overflow: the stack holds at most 1048576 entries", at);
    }
}

static inline void bfc_tape_need_entries(int64_t sp, int count, const char *at) {
    if (BFC_UNLIKELY(sp < count)) bfc_fail("stack underflow: there is nothing to pop", at);
}

/* " */
static inline void bfc_tape_push(int64_t *sp, int64_t value, const char *at) {
    bfc_tape_need_room(*sp, 1, at);
    bfc_tape_stack[(*sp)++] = value;
}

/* ' */
static inline int64_t bfc_tape_pop(int64_t *sp, int64_t *mark, const char *at) {
    bfc_tape_need_entries(*sp, 1, at);
    int64_t value = bfc_tape_stack[--*sp];
#if BFC_TAPE_DEPTH_IS_SET
    bfc_tape_stack[*sp] = 0;
#endif
    *mark = bfc_tape_minimum(*mark, *sp);
    return value;
}

/* $5 */
static inline void bfc_tape_set_depth(int64_t *sp, int64_t *mark, int64_t depth, const char *at) {
    if (depth < 0 || depth > BFC_TAPE_STACK_SLOTS) {
        bfc_fail_showing("stack pointer out of range: $5 takes 0 to %, not %", BFC_TAPE_STACK_SLOTS,
                         depth, at);
    }
    if (*sp > bfc_tape_stack_used) bfc_tape_stack_used = *sp;
    *sp = depth;
    *mark = bfc_tape_minimum(*mark, depth);
}

/* Drops the top entries, and clears all that lies above the rest. */
static inline void bfc_tape_discard(int64_t *sp, int64_t *mark, int64_t count) {
    int64_t depth = *sp - count;
#if BFC_TAPE_DEPTH_IS_SET
    int64_t used = *sp > bfc_tape_stack_used ? *sp : bfc_tape_stack_used;
    for (int64_t slot = depth; slot < used; slot++) bfc_tape_stack[slot] = 0;
    bfc_tape_stack_used = 0;
#endif
    *sp = depth;
    *mark = bfc_tape_minimum(*mark, depth);
}

/* =, and every return */
static inline void bfc_tape_release(int64_t *sp, int64_t *mark) {
    bfc_tape_discard(sp, mark, *sp - *mark);
}

/* An argument for a function that keeps its entries in locals, and reports a missing one itself. */
static inline int64_t bfc_tape_peek(const int64_t *sp, int below) {
    return *sp < below ? 0 : bfc_tape_stack[*sp - below];
}

/* ; */
static inline void bfc_tape_push_line(int64_t *sp, const char *at) {
    for (int byte; (byte = bfc_get_byte()) >= 0 && byte != '\n';) bfc_tape_push(sp, byte, at);
    bfc_tape_push(sp, 0, at);
}

/* & prints the string that the top points into, or else the one just under it. */
static inline void bfc_tape_put_string(const int64_t *sp) {
#if BFC_TAPE_DEPTH_IS_SET
    int64_t end = BFC_TAPE_STACK_SLOTS;
#else
    int64_t end = *sp;
#endif
    int64_t slot = *sp;
    if (slot == end || bfc_tape_stack[slot] == 0) {
        if (slot > 0 && bfc_tape_stack[slot - 1] == 0) slot--;
        while (slot > 0 && bfc_tape_stack[slot - 1] != 0) slot--;
    }
    while (slot < end && bfc_tape_stack[slot] != 0) bfc_put_byte(bfc_tape_stack[slot++] & 255);
}
