/* The integers of the stack languages. They wrap, through unsigned arithmetic. */
#pragma once
#include "fault.h"

#ifndef BFC_INT_BITS
#define BFC_INT_BITS 64
#endif

#ifndef BFC_TRUE
#define BFC_TRUE (-1)
#endif

#if BFC_INT_BITS == 32
typedef int32_t bfc_int;
typedef uint32_t bfc_unsigned;
#else
typedef int64_t bfc_int;
typedef uint64_t bfc_unsigned;
#endif

/* A comparison's result as a number. */
static inline bfc_int bfc_flag(bool holds) { return holds ? BFC_TRUE : 0; }

static inline bfc_int bfc_add(bfc_int a, bfc_int b) {
    return (bfc_int)((bfc_unsigned)a + (bfc_unsigned)b);
}

static inline bfc_int bfc_sub(bfc_int a, bfc_int b) {
    return (bfc_int)((bfc_unsigned)a - (bfc_unsigned)b);
}

static inline bfc_int bfc_mul(bfc_int a, bfc_int b) {
    return (bfc_int)((bfc_unsigned)a * (bfc_unsigned)b);
}

static inline bfc_int bfc_neg(bfc_int a) { return (bfc_int)(0 - (bfc_unsigned)a); }

/* One test for both divisors that C cannot be given: 0, and -1 under the smallest integer. */
static inline bool bfc_is_awkward_divisor(bfc_int b, const char *at) {
    if (BFC_LIKELY((bfc_unsigned)b + 1 > 1)) return false;
    if (b == 0) bfc_raise(BFC_ZERO_DIVISOR, at);
    return true;
}

/* Cuts toward zero. */
static inline bfc_int bfc_div(bfc_int a, bfc_int b, const char *at) {
    return bfc_is_awkward_divisor(b, at) ? bfc_neg(a) : a / b;
}

/* Has the sign of `a`. */
static inline bfc_int bfc_rem(bfc_int a, bfc_int b, const char *at) {
    return bfc_is_awkward_divisor(b, at) ? 0 : a % b;
}

/* With a negative exponent, the true power cut toward zero. */
static inline bfc_int bfc_pow(bfc_int base, bfc_int exponent, const char *at) {
    if (exponent < 0 && base == 0) bfc_raise(BFC_ZERO_DIVISOR, at);
    if (exponent < 0 && base != 1 && base != -1) return 0;
    bfc_int power = 1;
    for (bfc_unsigned bits = (bfc_unsigned)exponent; bits != 0; bits >>= 1) {
        if (bits & 1) power = bfc_mul(power, base);
        base = bfc_mul(base, base);
    }
    return power;
}
