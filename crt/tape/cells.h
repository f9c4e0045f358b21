/* The tape of Brainfuck, and the checks that keep a program on it. */
#pragma once
#include "memory.h"

#ifndef BFC_TAPE_CELL_BITS
#define BFC_TAPE_CELL_BITS 8
#endif

/* How many cells there are from cell 0 on. */
#ifndef BFC_TAPE_CELLS
#define BFC_TAPE_CELLS 30000
#endif

/* How many usable cells lie left of cell 0. */
#ifndef BFC_TAPE_MARGIN
#define BFC_TAPE_MARGIN 4096
#endif

/* How many zeros lie beyond each edge. They stop a scan, and make it safe to check late. */
#ifndef BFC_TAPE_PADDING
#define BFC_TAPE_PADDING 128
#endif

#if BFC_TAPE_CELL_BITS == 32
typedef uint32_t bfc_tape_cell;
#elif BFC_TAPE_CELL_BITS == 16
typedef uint16_t bfc_tape_cell;
#else
typedef uint8_t bfc_tape_cell;
#endif

/* In a large program, copies of the code for input, output and scans would slow the build. */
#if BFC_TAPE_IS_LARGE
#define BFC_TAPE_INLINE BFC_NOINLINE static
#else
#define BFC_TAPE_INLINE static inline
#endif

#define BFC_TAPE_LENGTH (BFC_TAPE_MARGIN + BFC_TAPE_CELLS + 2 * (uint64_t)BFC_TAPE_PADDING)

#if BFC_TAPE_IS_ALLOCATED
static bfc_tape_cell *bfc_tape;
#else
static bfc_tape_cell bfc_tape[BFC_TAPE_LENGTH];
#endif

/* The address of a cell, by its number. */
#define BFC_TAPE_AT(number) (bfc_tape + (BFC_TAPE_PADDING + BFC_TAPE_MARGIN + (int64_t)(number)))

static bfc_tape_cell *bfc_tape_start(void) {
#if BFC_TAPE_IS_ALLOCATED
    if (BFC_TAPE_LENGTH > SIZE_MAX / 2) bfc_fail_memory();
    bfc_tape = bfc_allocate_zeroed((size_t)(BFC_TAPE_LENGTH % SIZE_MAX), sizeof *bfc_tape);
#endif
    return BFC_TAPE_AT(0);
}

BFC_COLD static _Noreturn void bfc_tape_fail_left(const char *at) {
    bfc_fail("cell out of range: the pointer is too far left of cell 0", at);
}

BFC_COLD static _Noreturn void bfc_tape_fail_right(const char *at) {
    bfc_fail("cell out of range: the pointer is past the end of the tape (see --tape-size)", at);
}

#define BFC_TAPE_IS_TOO_FAR_LEFT(p, offset) \
    ((uintptr_t)(p) < (uintptr_t)BFC_TAPE_AT(-BFC_TAPE_MARGIN - (offset)))

#define BFC_TAPE_IS_TOO_FAR_RIGHT(p, offset) \
    ((uintptr_t)(p) >= (uintptr_t)BFC_TAPE_AT(BFC_TAPE_CELLS - (offset)))

/* Fails if p[offset] lies beyond the left edge, unless the guard is zero. The guard is evaluated
 * only there, and a macro costs the C compiler less than an inline function. */
#define bfc_tape_check_left_if(guard, p, offset, at) \
    if (BFC_UNLIKELY(BFC_TAPE_IS_TOO_FAR_LEFT(p, offset)) && (guard) != 0) bfc_tape_fail_left(at)

/* Fails if p[offset] lies beyond the right edge, unless the guard is zero. */
#define bfc_tape_check_right_if(guard, p, offset, at) \
    if (BFC_UNLIKELY(BFC_TAPE_IS_TOO_FAR_RIGHT(p, offset)) && (guard) != 0) bfc_tape_fail_right(at)

#define bfc_tape_check_left(p, offset, at) bfc_tape_check_left_if(1, p, offset, at)

#define bfc_tape_check_right(p, offset, at) bfc_tape_check_right_if(1, p, offset, at)

/* p + distance, for a program whose calls or jumps can take the pointer far from any array. */
static inline bfc_tape_cell *bfc_tape_move(bfc_tape_cell *p, intptr_t distance) {
    return (bfc_tape_cell *)((uintptr_t)p + (uintptr_t)distance * sizeof *p);
}

/* j{a} */
static inline bfc_tape_cell *bfc_tape_seek(int64_t number, const char *at) {
    if (BFC_UNLIKELY(number < 0 || number >= BFC_TAPE_CELLS)) {
        bfc_fail_showing("cell out of range: the pointer cannot jump to cell %, as the last is %",
                         number, BFC_TAPE_CELLS - 1, at);
    }
    return BFC_TAPE_AT(number);
}

static inline bfc_tape_cell bfc_tape_least(bfc_tape_cell a, bfc_tape_cell b) {
    return a < b ? a : b;
}

/* Rounds down, and gives 0 for a divisor of 0. */
static inline bfc_tape_cell bfc_tape_quotient(bfc_tape_cell a, bfc_tape_cell b) {
    return b == 0 ? 0 : a / b;
}

/* `while`, but never assumed to end. C lets a compiler drop a loop that has no effect, unless its
 * condition is a constant. */
#define BFC_TAPE_WHILE(cell) \
    for (;;)                 \
        if (!(cell))         \
            break;           \
        else
