/* Natural numbers of any size, as runs of 32-bit digits with the lowest first. */
#pragma once
#include "memory.h"

typedef struct {
    uint32_t *digits;
    size_t count;
} bfc_natural;

/* Zero, with this many digits. The caller frees them. */
static inline bfc_natural bfc_new_natural(size_t count) {
    return (bfc_natural){bfc_allocate_zeroed(count + 1, sizeof(uint32_t)), count};
}

static inline bfc_natural bfc_trimmed(bfc_natural n) {
    while (n.count > 0 && n.digits[n.count - 1] == 0) n.count--;
    return n;
}

static inline bfc_natural bfc_low_digits(bfc_natural n, size_t count) {
    return (bfc_natural){n.digits, count};
}

static inline bfc_natural bfc_digits_from(bfc_natural n, size_t first) {
    return (bfc_natural){n.digits + first, n.count - first};
}

static inline uint32_t bfc_digit(bfc_natural n, size_t index) {
    return index < n.count ? n.digits[index] : 0;
}

/* For a trimmed number. */
static uint64_t bfc_bit_length(bfc_natural n) {
    if (n.count == 0) return 0;
    uint64_t bits = 32 * (uint64_t)(n.count - 1);
    for (uint32_t top = n.digits[n.count - 1]; top > 0; top >>= 1) bits++;
    return bits;
}

/* Negative, 0 or positive, for trimmed numbers. */
static int bfc_compare_naturals(bfc_natural a, bfc_natural b) {
    if (a.count != b.count) return a.count < b.count ? -1 : 1;
    for (size_t i = a.count; i-- > 0;) {
        if (a.digits[i] != b.digits[i]) return a.digits[i] < b.digits[i] ? -1 : 1;
    }
    return 0;
}

/* These change `total`, which has at least as many digits as `n`. What it cannot hold is lost. */
static void bfc_add_natural(bfc_natural total, bfc_natural n) {
    uint64_t carry = 0;
    for (size_t i = 0; i < n.count || (carry && i < total.count); i++, carry >>= 32) {
        carry += (uint64_t)total.digits[i] + bfc_digit(n, i);
        total.digits[i] = (uint32_t)carry;
    }
}

/* Takes away `factor` times n, and says whether that was too much. */
static bool bfc_subtract_natural(bfc_natural total, bfc_natural n, uint32_t factor) {
    uint64_t owed = 0;
    for (size_t i = 0; i < n.count || (owed && i < total.count); i++) {
        owed += (uint64_t)bfc_digit(n, i) * factor;
        uint32_t due = (uint32_t)owed;
        owed = (owed >> 32) + (total.digits[i] < due);
        total.digits[i] -= due;
    }
    return owed != 0;
}

/* Multiplies and adds in place, and gives the digit that is carried out. */
static uint32_t bfc_scale_natural(bfc_natural n, uint32_t factor, uint64_t carry) {
    for (size_t i = 0; i < n.count; i++, carry >>= 32) {
        carry += (uint64_t)n.digits[i] * factor;
        n.digits[i] = (uint32_t)carry;
    }
    return (uint32_t)carry;
}

/* Divides in place, and gives the remainder. */
static inline uint32_t bfc_shrink_natural(bfc_natural n, uint32_t divisor) {
    uint64_t rest = 0;
    for (size_t i = n.count; i-- > 0; rest %= divisor) {
        rest = rest << 32 | n.digits[i];
        n.digits[i] = (uint32_t)(rest / divisor);
    }
    return (uint32_t)rest;
}

/* A copy with one more digit. The caller frees it. */
static bfc_natural bfc_widened(bfc_natural n) {
    bfc_natural copy = bfc_new_natural(n.count + 1);
    bfc_add_natural(copy, n);
    return copy;
}

static void bfc_multiply_by_rows(bfc_natural product, bfc_natural a, bfc_natural b) {
    for (size_t row = 0; row < b.count; row++) {
        uint64_t carry = 0, factor = b.digits[row];
        uint32_t *digits = product.digits + row;
        for (size_t i = 0; i < a.count; i++, carry >>= 32) {
            carry += a.digits[i] * factor + digits[i];
            digits[i] = (uint32_t)carry;
        }
        digits[a.count] = (uint32_t)carry;
    }
}

/* `product` is zero, and has as many digits as both together. Long numbers take three products of
 * halves in place of four, by Karatsuba's method. */
static void bfc_multiply_naturals(bfc_natural product, bfc_natural a, bfc_natural b) {
    enum { MIN_HALVED = 48 };
    if (a.count < b.count) {
        bfc_multiply_naturals(product, b, a);
        return;
    }
    if (b.count < MIN_HALVED) {
        bfc_multiply_by_rows(product, a, b);
        return;
    }
    size_t half = (a.count + 1) / 2;
    bfc_natural a_low = bfc_low_digits(a, half), a_high = bfc_digits_from(a, half);
    bfc_natural middle = bfc_new_natural(2 * half + 2);
    if (b.count <= half) {
        bfc_multiply_naturals(product, a_low, b);
        bfc_multiply_naturals(middle, a_high, b);
    } else {
        bfc_natural b_low = bfc_low_digits(b, half), b_high = bfc_digits_from(b, half);
        bfc_natural a_sum = bfc_widened(a_low), b_sum = bfc_widened(b_low);
        bfc_natural low = bfc_low_digits(product, 2 * half),
                    high = bfc_digits_from(product, 2 * half);
        bfc_add_natural(a_sum, a_high);
        bfc_add_natural(b_sum, b_high);
        bfc_multiply_naturals(low, a_low, b_low);
        bfc_multiply_naturals(high, a_high, b_high);
        bfc_multiply_naturals(middle, a_sum, b_sum);
        bfc_subtract_natural(middle, low, 1);
        bfc_subtract_natural(middle, high, 1);
        free(a_sum.digits);
        free(b_sum.digits);
    }
    bfc_add_natural(bfc_digits_from(product, half), bfc_trimmed(middle));
    free(middle.digits);
}

/* Long division of trimmed numbers. `quotient` is zero, and has as many digits as `a`. Says whether
 * anything remains. */
static bool bfc_divide_naturals(bfc_natural quotient, bfc_natural a, bfc_natural b) {
    if (a.count < b.count) return a.count > 0;
    if (b.count == 1) {
        bfc_add_natural(quotient, a);
        return bfc_shrink_natural(quotient, b.digits[0]) != 0;
    }
    /* With the divisor's top bit set, a guess from the top digits is at most two too large. */
    uint32_t scale = (uint32_t)1 << (32 * (uint64_t)b.count - bfc_bit_length(b));
    bfc_natural rest = bfc_widened(a), divisor = bfc_widened(b);
    bfc_scale_natural(rest, scale, 0);
    bfc_scale_natural(divisor, scale, 0);
    for (size_t place = a.count - b.count + 1; place-- > 0;) {
        bfc_natural part = {rest.digits + place, b.count + 1};
        uint64_t guess = ((uint64_t)part.digits[b.count] << 32 | part.digits[b.count - 1]) /
                         divisor.digits[b.count - 1];
        if (guess > UINT32_MAX) guess = UINT32_MAX;
        bool is_negative = bfc_subtract_natural(part, divisor, (uint32_t)guess);
        for (; is_negative; guess--) {
            bfc_add_natural(part, divisor);
            is_negative = part.digits[b.count] != 0;
        }
        quotient.digits[place] = (uint32_t)guess;
    }
    bool remains = bfc_trimmed(rest).count > 0;
    free(rest.digits);
    free(divisor.digits);
    return remains;
}
