/* Arithmetic on 64 bits that tells when the result does not fit. */
#pragma once
#include "platform/base.h"

#if defined(__GNUC__)
static inline bool bfc_add_overflows(int64_t a, int64_t b, int64_t *sum) {
    return __builtin_add_overflow(a, b, sum);
}
#else
static inline bool bfc_add_overflows(int64_t a, int64_t b, int64_t *sum) {
    *sum = (int64_t)((uint64_t)a + (uint64_t)b);
    return ((a ^ *sum) & (b ^ *sum)) < 0;
}
#endif

#if defined(__GNUC__)
static inline bool bfc_sub_overflows(int64_t a, int64_t b, int64_t *difference) {
    return __builtin_sub_overflow(a, b, difference);
}
#else
static inline bool bfc_sub_overflows(int64_t a, int64_t b, int64_t *difference) {
    *difference = (int64_t)((uint64_t)a - (uint64_t)b);
    return ((a ^ b) & (a ^ *difference)) < 0;
}
#endif

/* On 32-bit targets, clang's builtin needs a library that gcc's linker does not bring. */
#if defined(__GNUC__) && (!defined(__clang__) || SIZE_MAX > UINT32_MAX)
static inline bool bfc_mul_overflows(int64_t a, int64_t b, int64_t *product) {
    return __builtin_mul_overflow(a, b, product);
}
#else
static inline bool bfc_mul_overflows(int64_t a, int64_t b, int64_t *product) {
    *product = (int64_t)((uint64_t)a * (uint64_t)b);
    if (a == -1) return b == INT64_MIN;
    return a != 0 && *product / a != b;
}
#endif
