/* Little-endian numbers in memory, and products and quotients of 128 bits. */
#pragma once
#include "platform/base.h"

/* The unsigned number of `size` bytes, which need not be aligned. */
#if defined(__BYTE_ORDER__) && __BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__
BFC_MAYBE_UNUSED static inline uint64_t bfc_load_little(const unsigned char *bytes, size_t size) {
    uint64_t number = 0;
    memcpy(&number, bytes, size);
    return number;
}
#else
static inline uint64_t bfc_load_little(const unsigned char *bytes, size_t size) {
    uint64_t number = 0;
    while (size > 0) number = number << 8 | bytes[--size];
    return number;
}
#endif

#if defined(__BYTE_ORDER__) && __BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__
BFC_MAYBE_UNUSED static inline void bfc_store_little(unsigned char *bytes, size_t size,
                                                     uint64_t number) {
    memcpy(bytes, &number, size);
}
#else
static inline void bfc_store_little(unsigned char *bytes, size_t size, uint64_t number) {
    for (; size > 0; size--, number >>= 8) *bytes++ = (unsigned char)number;
}
#endif

#if BFC_WITH_C
/* The same for eight bytes, which C may see as any type. */
#define bfc_load_cell(bytes) bfc_load_little(bytes, 8)
#define bfc_store_cell(bytes, value) bfc_store_little(bytes, 8, value)
#else
/* The same for eight bytes. As a type of their own, they cannot be taken for any other variable. */
#if defined(__GNUC__) && defined(__BYTE_ORDER__) && __BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__
typedef struct __attribute__((packed)) {
    unsigned long long number;
} bfc_unaligned_cell;
#define bfc_load_cell(bytes) ((uint64_t)((const bfc_unaligned_cell *)(bytes))->number)
#define bfc_store_cell(bytes, value) (((bfc_unaligned_cell *)(bytes))->number = (value))
#else
#define bfc_load_cell(bytes) bfc_load_little(bytes, 8)
#define bfc_store_cell(bytes, value) bfc_store_little(bytes, 8, value)
#endif
#endif

/* Whether the C compiler knows a value. */
#if defined(__GNUC__)
#define BFC_IS_CONSTANT(value) __builtin_constant_p(value)
#else
#define BFC_IS_CONSTANT(value) 0
#endif

/* The high half of a product. */
#if defined(__SIZEOF_INT128__)
static inline uint64_t bfc_multiply_high(uint64_t a, uint64_t b) {
    return (uint64_t)(__extension__(unsigned __int128) a * b >> 64);
}
#else
static inline uint64_t bfc_multiply_high(uint64_t a, uint64_t b) {
    uint64_t a_low = a & UINT32_MAX, a_high = a >> 32, b_low = b & UINT32_MAX, b_high = b >> 32;
    uint64_t middle = a_high * b_low + (a_low * b_low >> 32);
    return a_high * b_high + (middle >> 32) + ((a_low * b_high + (middle & UINT32_MAX)) >> 32);
}
#endif

/* The quotient of two halves by a divisor that is larger than the high one. */
#if defined(__SIZEOF_INT128__)
static inline uint64_t bfc_divide_wide(uint64_t low, uint64_t high, uint64_t divisor) {
    return (uint64_t)((__extension__(unsigned __int128) high << 64 | low) / divisor);
}
#else
static uint64_t bfc_divide_wide(uint64_t low, uint64_t high, uint64_t divisor) {
    for (int bit = 0; bit < 64; bit++) {
        bool carry = high >> 63;
        high = high << 1 | low >> 63;
        low <<= 1;
        if (carry || high >= divisor) {
            high -= divisor;
            low |= 1;
        }
    }
    return low;
}
#endif
