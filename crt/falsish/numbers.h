/* Falsish arithmetic. An integer that does not fit is an error, never wrong digits. */
#pragma once
#include "platform/overflow.h"
#include "value/compare.h"
#include "value/expect.h"

BFC_COLD static _Noreturn void bfc_falsish_fail_overflow(const char *at) {
    bfc_fail("out of range: the result does not fit in 64 bits", at);
}

static inline bfc_int bfc_checked_add(bfc_int a, bfc_int b, const char *at) {
    int64_t sum;
    if (BFC_UNLIKELY(bfc_add_overflows(a, b, &sum))) bfc_falsish_fail_overflow(at);
    return sum;
}

static inline bfc_int bfc_checked_sub(bfc_int a, bfc_int b, const char *at) {
    int64_t difference;
    if (BFC_UNLIKELY(bfc_sub_overflows(a, b, &difference))) bfc_falsish_fail_overflow(at);
    return difference;
}

static inline bfc_int bfc_checked_mul(bfc_int a, bfc_int b, const char *at) {
    int64_t product;
    if (BFC_UNLIKELY(bfc_mul_overflows(a, b, &product))) bfc_falsish_fail_overflow(at);
    return product;
}

static inline bfc_int bfc_checked_neg(bfc_int a, const char *at) {
    return bfc_checked_sub(0, a, at);
}

/* Rounds down. */
static inline bfc_int bfc_floored_div(bfc_int a, bfc_int b, const char *at) {
    if (bfc_is_awkward_divisor(b, at)) return bfc_checked_neg(a, at);
    if (BFC_LIKELY((a | b) >= 0)) return a / b;
    return a / b - (a % b != 0 && (a < 0) != (b < 0));
}

#include <math.h>
static bfc_int bfc_floored_float_div(double x, double y, const char *at) {
    if (y == 0) bfc_raise(BFC_ZERO_DIVISOR, at);
    double rest = fmod(x, y), quotient = round((x - rest) / y);
    if (rest != 0 && (rest < 0) != (y < 0)) quotient -= 1;
    if (!(quotient >= -0x1p63 && quotient < 0x1p63)) bfc_falsish_fail_overflow(at);
    return (bfc_int)quotient;
}

static inline double bfc_falsish_float_div(double x, double y, const char *at) {
    if (BFC_UNLIKELY(y == 0)) bfc_raise(BFC_ZERO_DIVISOR, at);
    return x / y;
}

static inline bool bfc_both_int(bfc_value a, bfc_value b) {
    return BFC_LIKELY((a.kind | b.kind) == BFC_INT);
}

/* ( number number -- number ) */
static inline bfc_value bfc_falsish_add(bfc_value a, bfc_value b, const char *at) {
    if (bfc_both_int(a, b)) return bfc_int_value(bfc_checked_add(a.as.integer, b.as.integer, at));
    return bfc_float_value(bfc_as_float(a) + bfc_as_float(b));
}

static inline bfc_value bfc_falsish_sub(bfc_value a, bfc_value b, const char *at) {
    if (bfc_both_int(a, b)) return bfc_int_value(bfc_checked_sub(a.as.integer, b.as.integer, at));
    return bfc_float_value(bfc_as_float(a) - bfc_as_float(b));
}

static inline bfc_value bfc_falsish_mul(bfc_value a, bfc_value b, const char *at) {
    if (bfc_both_int(a, b)) return bfc_int_value(bfc_checked_mul(a.as.integer, b.as.integer, at));
    return bfc_float_value(bfc_as_float(a) * bfc_as_float(b));
}

/* ( number number -- integer ) */
static inline bfc_int bfc_falsish_div(bfc_value a, bfc_value b, const char *at) {
    if (bfc_both_int(a, b)) return bfc_floored_div(a.as.integer, b.as.integer, at);
    return bfc_floored_float_div(bfc_as_float(a), bfc_as_float(b), at);
}

/* ( number -- number ) */
static inline bfc_value bfc_falsish_neg(bfc_value a, const char *at) {
    if (a.kind == BFC_INT) return bfc_int_value(bfc_checked_neg(a.as.integer, at));
    return bfc_float_value(-a.as.real);
}

/* ( x y -- flag ) */
static inline bool bfc_falsish_equal(bfc_value a, bfc_value b) {
    if (bfc_both_int(a, b)) return a.as.integer == b.as.integer;
    if (bfc_is_sequence(a) != bfc_is_sequence(b)) return false;
    if (bfc_is_sequence(a)) return bfc_strings_equal(a.as.sequence, b.as.sequence);
    return bfc_as_float(a) == bfc_as_float(b);
}

/* ( x y -- flag ) */
static inline bool bfc_falsish_greater(bfc_value a, bfc_value b, const char *at) {
    if (bfc_both_int(a, b)) return a.as.integer > b.as.integer;
    if (bfc_is_sequence(a) != bfc_is_sequence(b)) bfc_fail("expected two numbers or two texts", at);
    if (bfc_is_sequence(a)) return bfc_string_is_greater(a.as.sequence, b.as.sequence);
    return bfc_as_float(a) > bfc_as_float(b);
}

static inline bool bfc_falsish_is_true(bfc_value x) {
    return x.kind == BFC_INT ? x.as.integer != 0 : x.kind != BFC_FLOAT || x.as.real != 0;
}
