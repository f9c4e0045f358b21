/* The data and float stacks of a Forth program, and the exceptions that their faults become. */
#pragma once
#include "forth/throw.h"
#include "stack/floats.h"
#include "stack/stack.h"

static void bfc_forth_fault(bfc_fault fault, const char *at) {
    static const signed char codes[] = {
        [BFC_UNDERFLOW] = BFC_FORTH_STACK_UNDERFLOW,
        [BFC_OVERFLOW] = BFC_FORTH_STACK_OVERFLOW,
        [BFC_CALL_OVERFLOW] = BFC_FORTH_RETURN_OVERFLOW,
        [BFC_ZERO_DIVISOR] = BFC_FORTH_DIVISION_BY_ZERO,
        [BFC_FLOAT_UNDERFLOW] = BFC_FORTH_FLOAT_UNDERFLOW,
        [BFC_FLOAT_OVERFLOW] = BFC_FORTH_FLOAT_OVERFLOW,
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
