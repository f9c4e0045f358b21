/* Falsish arithmetic. An integer beyond 64 bits is an error or a big one, never wrong digits. */
#pragma once
#include "falsish/big_floats.h"
#include "platform/overflow.h"
#include "value/compare.h"
#include "value/expect.h"

#ifndef BFC_BIG_INTEGERS
#define BFC_BIG_INTEGERS 0
#endif

enum {
#if BFC_BIG_INTEGERS
    BFC_FALSISH_INTEGER = BFC_INT | BFC_ARRAY,
#else
    BFC_FALSISH_INTEGER = BFC_INT,
#endif
    BFC_FALSISH_NUMBER = BFC_FALSISH_INTEGER | BFC_FLOAT,
    BFC_FALSISH_TEXT = BFC_STRING | BFC_LAMBDA
};

static inline bool bfc_falsish_is_text(bfc_value x) { return bfc_is(x, BFC_FALSISH_TEXT); }

BFC_COLD static _Noreturn void bfc_falsish_fail_overflow(const char *at) {
    bfc_fail("out of range: the integer does not fit in 64 bits; `--integers big` lifts that limit",
             at);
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
static double bfc_floored_float_div(double x, double y, const char *at) {
    if (y == 0) bfc_raise(BFC_ZERO_DIVISOR, at);
    double rest = fmod(x, y), quotient = round((x - rest) / y);
    if (!isfinite(quotient)) bfc_fail("out of range: the quotient is no integer", at);
    return quotient - (rest != 0 && (rest < 0) != (y < 0));
}

static inline double bfc_falsish_float_div(double x, double y, const char *at) {
    if (BFC_UNLIKELY(y == 0)) bfc_raise(BFC_ZERO_DIVISOR, at);
    return x / y;
}

static inline bool bfc_both_int(bfc_value a, bfc_value b) {
    return BFC_LIKELY((a.kind | b.kind) == BFC_INT);
}

BFC_COLD static _Noreturn void bfc_falsish_fail_float(const char *at) {
    bfc_fail("out of range: the integer is too large for a float", at);
}

static double bfc_falsish_big_as_float(bfc_value x, const char *at) {
    double real = bfc_big_to_float(x);
    if (x.kind == BFC_ARRAY && real - real != 0) bfc_falsish_fail_float(at);
    return real;
}

/* Adds, subtracts or multiplies any two numbers. */
BFC_NOINLINE static bfc_value bfc_falsish_big_operation(char sign, bfc_value a, bfc_value b,
                                                        const char *at) {
    if (a.kind != BFC_FLOAT && b.kind != BFC_FLOAT) {
        return sign == '*' ? bfc_big_mul(a, b, at) : bfc_big_add(a, b, sign == '-', at);
    }
    double x = bfc_falsish_big_as_float(a, at), y = bfc_falsish_big_as_float(b, at);
    return bfc_float_value(sign == '+' ? x + y : sign == '-' ? x - y : x * y);
}

/* ( number number -- number ) */
static inline bfc_value bfc_falsish_add(bfc_value a, bfc_value b, const char *at) {
#if BFC_BIG_INTEGERS
    int64_t n;
    if (bfc_both_int(a, b) && !bfc_add_overflows(a.as.integer, b.as.integer, &n))
        return bfc_int_value(n);
    return bfc_falsish_big_operation('+', a, b, at);
#else
    if (bfc_both_int(a, b)) return bfc_int_value(bfc_checked_add(a.as.integer, b.as.integer, at));
    return bfc_float_value(bfc_as_float(a) + bfc_as_float(b));
#endif
}

/* ( number number -- number ) */
static inline bfc_value bfc_falsish_sub(bfc_value a, bfc_value b, const char *at) {
#if BFC_BIG_INTEGERS
    int64_t n;
    if (bfc_both_int(a, b) && !bfc_sub_overflows(a.as.integer, b.as.integer, &n))
        return bfc_int_value(n);
    return bfc_falsish_big_operation('-', a, b, at);
#else
    if (bfc_both_int(a, b)) return bfc_int_value(bfc_checked_sub(a.as.integer, b.as.integer, at));
    return bfc_float_value(bfc_as_float(a) - bfc_as_float(b));
#endif
}

/* ( number number -- number ) */
static inline bfc_value bfc_falsish_mul(bfc_value a, bfc_value b, const char *at) {
#if BFC_BIG_INTEGERS
    int64_t n;
    if (bfc_both_int(a, b) && !bfc_mul_overflows(a.as.integer, b.as.integer, &n))
        return bfc_int_value(n);
    return bfc_falsish_big_operation('*', a, b, at);
#else
    if (bfc_both_int(a, b)) return bfc_int_value(bfc_checked_mul(a.as.integer, b.as.integer, at));
    return bfc_float_value(bfc_as_float(a) * bfc_as_float(b));
#endif
}

/* ( number number -- integer ) */
static inline bfc_int bfc_falsish_div(bfc_value a, bfc_value b, const char *at) {
    if (bfc_both_int(a, b)) return bfc_floored_div(a.as.integer, b.as.integer, at);
    double quotient = bfc_floored_float_div(bfc_as_float(a), bfc_as_float(b), at);
    if (quotient < -0x1p63 || quotient >= 0x1p63) bfc_falsish_fail_overflow(at);
    return (bfc_int)quotient;
}

/* ( number -- number ) */
static inline bfc_value bfc_falsish_neg(bfc_value a, const char *at) {
    return a.kind == BFC_FLOAT ? bfc_float_value(-a.as.real)
                               : bfc_falsish_sub(bfc_int_value(0), a, at);
}

/* ( x y -- flag ) */
static inline bool bfc_falsish_equal(bfc_value a, bfc_value b) {
    if (bfc_both_int(a, b)) return a.as.integer == b.as.integer;
    if (bfc_falsish_is_text(a) != bfc_falsish_is_text(b)) return false;
    if (bfc_falsish_is_text(a)) return bfc_strings_equal(a.as.sequence, b.as.sequence);
#if BFC_BIG_INTEGERS
    if (a.kind != BFC_FLOAT && b.kind != BFC_FLOAT) return bfc_big_compare(a, b) == 0;
    return bfc_big_to_float(a) == bfc_big_to_float(b);
#else
    return bfc_as_float(a) == bfc_as_float(b);
#endif
}

/* ( x y -- flag ) */
static inline bool bfc_falsish_greater(bfc_value a, bfc_value b, const char *at) {
    if (bfc_both_int(a, b)) return a.as.integer > b.as.integer;
    bfc_expect(b, bfc_falsish_is_text(a) ? BFC_FALSISH_TEXT : BFC_FALSISH_NUMBER, at);
    if (bfc_falsish_is_text(a)) return bfc_string_is_greater(a.as.sequence, b.as.sequence);
#if BFC_BIG_INTEGERS
    if (a.kind != BFC_FLOAT && b.kind != BFC_FLOAT) return bfc_big_compare(a, b) > 0;
    return bfc_big_to_float(a) > bfc_big_to_float(b);
#else
    return bfc_as_float(a) > bfc_as_float(b);
#endif
}

static inline bool bfc_falsish_is_true(bfc_value x) {
    return x.kind == BFC_INT ? x.as.integer != 0 : x.kind != BFC_FLOAT || x.as.real != 0;
}

/* Reads the decimal digits from `start` to `end`. */
static inline bfc_value bfc_falsish_parse_integer(const bfc_sequence *text, bfc_int start,
                                                  bfc_int end, bool is_negative, const char *at) {
    int64_t number;
    if (bfc_parse_digits(text, start, end, is_negative, &number)) return bfc_int_value(number);
#if BFC_BIG_INTEGERS
    return bfc_big_parse(text, start, end, is_negative, at);
#else
    bfc_falsish_fail_overflow(at);
#endif
}
