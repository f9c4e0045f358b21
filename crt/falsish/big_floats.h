/* Between integers of any size and floats. Each result is rounded once, to the nearest. */
#pragma once
#include "falsish/big_integers.h"

#include <math.h>
/* n times 2^exponent, where `has_fraction` says that n is a little more than its digits tell. */
static double bfc_natural_to_float(bfc_natural n, bool has_fraction, int64_t exponent) {
    uint64_t bits = bfc_bit_length(n), dropped = bits > 64 ? bits - 64 : 0, top = 0;
    for (uint64_t bit = bits; bit-- > dropped;)
        top = top << 1 | (n.digits[bit / 32] >> bit % 32 & 1);
    size_t whole = (size_t)(dropped / 32);
    has_fraction |= bfc_trimmed(bfc_low_digits(n, whole)).count > 0 ||
                    (bfc_digit(n, whole) & (((uint32_t)1 << dropped % 32) - 1)) != 0;
    enum { BEYOND_ANY = 4096 };
    exponent += (int64_t)dropped;
    exponent = exponent > BEYOND_ANY ? BEYOND_ANY : exponent < -BEYOND_ANY ? -BEYOND_ANY : exponent;
    return ldexp((double)(top | has_fraction), (int)exponent);
}

/* Any number as a double, which is infinite if the number is too large. */
static double bfc_big_to_float(bfc_value x) {
    if (x.kind != BFC_ARRAY) return bfc_as_float(x);
    bfc_big big = BFC_BIG(x);
    double magnitude = bfc_natural_to_float(big.magnitude, false, 0);
    return big.is_negative ? -magnitude : magnitude;
}

/* n times 2^bits. The caller frees it. */
static bfc_natural bfc_shifted(bfc_natural n, uint64_t bits) {
    size_t whole = (size_t)(bits / 32);
    bfc_natural shifted = bfc_new_natural(n.count + whole + 1);
    bfc_add_natural(bfc_digits_from(shifted, whole), n);
    bfc_scale_natural(shifted, (uint32_t)1 << bits % 32, 0);
    return bfc_trimmed(shifted);
}

#include <math.h>
/* For a finite float without a fraction. */
static bfc_value bfc_big_from_float(double x, const char *at) {
    bfc_draft number = bfc_new_draft(1024 / 32, at);
    double rest = fabs(x);
    for (uint32_t *digit = number.magnitude.digits; rest > 0; rest = floor(rest / 0x1p32))
        *digit++ = (uint32_t)fmod(rest, 0x1p32);
    return bfc_finish_draft(number, x < 0);
}

/* x / y for integers, which may each be too large for a float. y is not 0. */
static double bfc_big_ratio(bfc_value x, bfc_value y) {
    bfc_big a = BFC_BIG(x), b = BFC_BIG(y);
    /* The quotient gets more bits than a float has. */
    int64_t shift =
        64 + (int64_t)bfc_bit_length(b.magnitude) - (int64_t)bfc_bit_length(a.magnitude);
    bfc_natural dividend = bfc_shifted(a.magnitude, shift > 0 ? (uint64_t)shift : 0);
    bfc_natural divisor = bfc_shifted(b.magnitude, shift < 0 ? (uint64_t)-shift : 0);
    bfc_natural quotient = bfc_new_natural(dividend.count);
    bool remains = bfc_divide_naturals(quotient, dividend, divisor);
    double ratio = bfc_natural_to_float(bfc_trimmed(quotient), remains, -shift);
    free(dividend.digits);
    free(divisor.digits);
    free(quotient.digits);
    return a.is_negative != b.is_negative ? -ratio : ratio;
}
