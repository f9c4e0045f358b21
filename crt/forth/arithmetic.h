/* Forth's arithmetic on cells, beyond what all the stack languages have. */
#pragma once
#include "forth/throw.h"
#include "platform/cells.h"

/* These stand for the kernel's words that only tell the build something. */
static inline bfc_int bfc_forth_same(bfc_int x) { return x; }

static inline void bfc_forth_drop(bfc_int x) { (void)x; }

static inline void bfc_forth_ignore(bfc_int x, bfc_int y, bfc_int z) { (void)(x | y | z); }

static inline bfc_int bfc_forth_abs(bfc_int a) { return a < 0 ? bfc_neg(a) : a; }

static inline bfc_int bfc_forth_max(bfc_int a, bfc_int b) { return a > b ? a : b; }

static inline bfc_int bfc_forth_min(bfc_int a, bfc_int b) { return a < b ? a : b; }

static inline bool bfc_forth_below(bfc_int a, bfc_int b) { return (uint64_t)a < (uint64_t)b; }

static inline bool bfc_forth_above(bfc_int a, bfc_int b) { return (uint64_t)a > (uint64_t)b; }

static inline bool bfc_forth_not_below(bfc_int a, bfc_int b) { return (uint64_t)a >= (uint64_t)b; }

static inline bool bfc_forth_not_above(bfc_int a, bfc_int b) { return (uint64_t)a <= (uint64_t)b; }

static inline bfc_int bfc_forth_lshift(bfc_int a, bfc_int count) {
    return (bfc_int)((uint64_t)a << (count & 63));
}

static inline bfc_int bfc_forth_rshift(bfc_int a, bfc_int count) {
    return (bfc_int)((uint64_t)a >> (count & 63));
}

/* Keeps the sign, which C does not promise of a negative number. */
static inline bfc_int bfc_forth_arshift(bfc_int a, bfc_int count) {
    return a < 0 ? ~(~a >> (count & 63)) : a >> (count & 63);
}

/* Whether a step of `+loop` takes the index across the boundary between limit - 1 and limit. */
static inline bool bfc_forth_crossed(bfc_int step, bfc_int index, bfc_int limit) {
    uint64_t past = (uint64_t)index - (uint64_t)limit;
    return step < 0 ? past < 0 - (uint64_t)step : ~past < (uint64_t)step;
}

/* Cuts toward zero. */
static inline bfc_int bfc_forth_quot(bfc_int a, bfc_int b, const char *at) {
    if (BFC_UNLIKELY(b == 0 || (b == -1 && a == INT64_MIN)))
        bfc_forth_throw(b ? BFC_FORTH_OUT_OF_RANGE : BFC_FORTH_DIVISION_BY_ZERO, at);
    return a / b;
}

static inline bfc_int bfc_forth_rem(bfc_int a, bfc_int b, const char *at) {
    return a - bfc_forth_quot(a, b, at) * b;
}

/* Rounds down. For a positive divisor, that is an unsigned division between two complements. */
static inline bfc_int bfc_forth_div(bfc_int a, bfc_int b, const char *at) {
    bfc_int sign = -(bfc_int)(a < 0);
    if (BFC_LIKELY(b > 0)) return sign ^ (bfc_int)((uint64_t)(a ^ sign) / (uint64_t)b);
    bfc_int quotient = bfc_forth_quot(a, b, at);
    return quotient - (a > 0 && quotient * b != a);
}

/* Has the sign of `b`. */
static inline bfc_int bfc_forth_mod(bfc_int a, bfc_int b, const char *at) {
    if (BFC_IS_CONSTANT(b) && b > 0 && (b & (b - 1)) == 0) return a & (b - 1);
    if (BFC_LIKELY(a >= 0 && b > 0)) return (bfc_int)((uint64_t)a % (uint64_t)b);
    bfc_int rest = bfc_forth_rem(a, b, at);
    return rest != 0 && (rest ^ b) < 0 ? rest + b : rest;
}

static inline void bfc_forth_um_star(bfc_int a, bfc_int b, bfc_int *low, bfc_int *high) {
    *low = bfc_mul(a, b);
    *high = (bfc_int)bfc_multiply_high((uint64_t)a, (uint64_t)b);
}

static inline void bfc_forth_m_star(bfc_int a, bfc_int b, bfc_int *low, bfc_int *high) {
    bfc_forth_um_star(a, b, low, high);
    *high = bfc_sub(*high, bfc_add(a < 0 ? b : 0, b < 0 ? a : 0));
}

static inline void bfc_forth_um_mod(bfc_int low, bfc_int high, bfc_int divisor, bfc_int *rest,
                                    bfc_int *quotient, const char *at) {
    uint64_t by = (uint64_t)divisor;
    if (BFC_UNLIKELY((uint64_t)high >= by))
        bfc_forth_throw(by ? BFC_FORTH_OUT_OF_RANGE : BFC_FORTH_DIVISION_BY_ZERO, at);
    uint64_t whole = high ? bfc_divide_wide((uint64_t)low, (uint64_t)high, by) : (uint64_t)low / by;
    *rest = (bfc_int)((uint64_t)low - whole * by);
    *quotient = (bfc_int)whole;
}
