/* The data and float stacks of a Forth program, and the exceptions that their faults become. */
#pragma once
#include "forth/throw.h"
#include "stack/floats.h"
#include "stack/stack.h"

static void bfc_forth_fault(bfc_fault fault, const char *at) {
    static const signed char codes[] = {
        [BFC_UNDERFLOW] = -4,       [BFC_OVERFLOW] = -3,      [BFC_CALL_OVERFLOW] = -5,
        [BFC_BAD_INDEX] = -4,       [BFC_ZERO_DIVISOR] = -10, [BFC_FLOAT_UNDERFLOW] = -45,
        [BFC_FLOAT_OVERFLOW] = -44,
    };
    bfc_forth_throw(codes[fault], at);
}

static void bfc_forth_start(void) {
    /* The engine keeps a place for the top item even below an empty stack. */
    static bfc_int cells[1 + BFC_BORROWED_ITEMS + BFC_FORTH_STACK_CELLS];
    static double floats[BFC_BORROWED_ITEMS + BFC_FORTH_STACK_CELLS];
    bfc_top = bfc_floor = cells + 1 + BFC_BORROWED_ITEMS;
    bfc_ceiling = bfc_floor + BFC_FORTH_STACK_CELLS;
    bfc_float_top = bfc_float_floor = floats + BFC_BORROWED_ITEMS;
    bfc_float_ceiling = bfc_float_floor + BFC_FORTH_STACK_CELLS;
    bfc_fault_handler = bfc_forth_fault;
}

static inline bfc_int bfc_forth_fdepth(void) { return bfc_float_top - bfc_float_floor; }
