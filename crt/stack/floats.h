/* A second stack, for floats. The language that has one provides its memory. */
#pragma once
#include "fault.h"
#include "stack/stack.h"

static double *bfc_float_top, *bfc_float_floor;

static double *bfc_float_ceiling;

BFC_TINY void bfc_float_push(double value, const char *at) {
    if (BFC_UNLIKELY(bfc_float_top >= bfc_float_ceiling)) bfc_raise(BFC_FLOAT_OVERFLOW, at);
    *bfc_float_top++ = value;
}

BFC_TINY double bfc_float_pop(const char *at) {
    if (BFC_UNLIKELY(bfc_float_top <= bfc_float_floor)) bfc_raise(BFC_FLOAT_UNDERFLOW, at);
    return *--bfc_float_top;
}

/* As bfc_borrow. */
static inline double bfc_float_borrow(const char *at) {
    bool is_spent = bfc_float_top <= bfc_float_floor - BFC_BORROWED_ITEMS;
    if (BFC_UNLIKELY(is_spent)) bfc_raise(BFC_FLOAT_UNDERFLOW, at);
    return *--bfc_float_top;
}
