/* The Falsish commands that have other types under `--integers big`. */
#pragma once
#include "falsish/numbers.h"

/* ( number number -- integer ) */
static inline bfc_value bfc_falsish_big_div(bfc_value a, bfc_value b, const char *at) {
    if (bfc_both_int(a, b) && b.as.integer != -1)
        return bfc_int_value(bfc_floored_div(a.as.integer, b.as.integer, at));
    if (a.kind != BFC_FLOAT && b.kind != BFC_FLOAT) return bfc_big_div(a, b, at);
    double x = bfc_falsish_big_as_float(a, at), y = bfc_falsish_big_as_float(b, at);
    return bfc_big_from_float(bfc_floored_float_div(x, y, at), at);
}

static inline bool bfc_is_exact_as_float(bfc_value x) {
    return x.kind == BFC_INT && x.as.integer >= -(INT64_C(1) << 53) &&
           x.as.integer <= INT64_C(1) << 53;
}

/* ( number number -- float ) */
static inline double bfc_falsish_big_float_div(bfc_value a, bfc_value b, const char *at) {
    if (a.kind == BFC_FLOAT || b.kind == BFC_FLOAT ||
        (bfc_is_exact_as_float(a) && bfc_is_exact_as_float(b))) {
        return bfc_falsish_float_div(bfc_falsish_big_as_float(a, at),
                                     bfc_falsish_big_as_float(b, at), at);
    }
    if (!bfc_falsish_is_true(b)) bfc_raise(BFC_ZERO_DIVISOR, at);
    double ratio = bfc_big_ratio(a, b);
    if (ratio - ratio != 0) bfc_falsish_fail_float(at);
    return ratio;
}

/* ( integer integer -- integer ) */
static inline bfc_value bfc_falsish_big_and(bfc_value a, bfc_value b, const char *at) {
    return bfc_both_int(a, b) ? bfc_int_value(a.as.integer & b.as.integer)
                              : bfc_big_bits(a, b, false, at);
}

static inline bfc_value bfc_falsish_big_or(bfc_value a, bfc_value b, const char *at) {
    return bfc_both_int(a, b) ? bfc_int_value(a.as.integer | b.as.integer)
                              : bfc_big_bits(a, b, true, at);
}

/* ( integer -- integer ) */
static inline bfc_value bfc_falsish_big_not(bfc_value a, const char *at) {
    return a.kind == BFC_INT ? bfc_int_value(~a.as.integer)
                             : bfc_big_add(bfc_int_value(-1), a, true, at);
}
