/* The arithmetic of extended Brainfuck's registers: 64 bits, signed, wrapping. */
#pragma once
#include "error.h"

static inline int64_t bfc_tape_add(int64_t a, int64_t b) {
    return (int64_t)((uint64_t)a + (uint64_t)b);
}

static inline int64_t bfc_tape_subtract(int64_t a, int64_t b) {
    return (int64_t)((uint64_t)a - (uint64_t)b);
}

static inline int64_t bfc_tape_multiply(int64_t a, int64_t b) {
    return (int64_t)((uint64_t)a * (uint64_t)b);
}

static inline int64_t bfc_tape_divide(int64_t a, int64_t b, const char *at) {
    if (BFC_UNLIKELY(b == 0)) bfc_fail("division by zero", at);
    return b == -1 ? bfc_tape_subtract(0, a) : a / b;
}

static inline int64_t bfc_tape_remainder(int64_t a, int64_t b, const char *at) {
    if (BFC_UNLIKELY(b == 0)) bfc_fail("division by zero", at);
    return b == -1 ? 0 : a % b;
}

static inline int64_t bfc_tape_and(int64_t a, int64_t b) { return a & b; }

static inline int64_t bfc_tape_or(int64_t a, int64_t b) { return a | b; }

static inline int64_t bfc_tape_xor(int64_t a, int64_t b) { return a ^ b; }

static inline int64_t bfc_tape_minimum(int64_t a, int64_t b) { return a < b ? a : b; }
