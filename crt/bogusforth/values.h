/* The BogusForth commands on numbers and strings. Every string holds bytes. */
#pragma once
#define BFC_INT_BITS 32
#define BFC_VOCABULARY 1
#include "random.h"
#include "value/compare.h"
#include "value/expect.h"
#include "value/string.h"

/* Whether base to this power is at most `limit`. */
static bool bfc_bogus_power_fits(uint64_t base, bfc_int exponent, uint64_t limit) {
    uint64_t power = 1;
    for (; base > 1 && exponent > 0 && power <= limit; exponent--) power *= base;
    return power <= limit;
}

/* ( a n -- root ) */
static bfc_int bfc_bogus_root(bfc_int a, bfc_int degree, const char *at) {
    if (degree < 1 || (a < 0 && degree % 2 == 0)) {
        bfc_fail_showing("out of range: % has no root of degree %", a, degree, at);
    }
    if (degree == 1 || a == 0) return a;
    uint64_t magnitude = (uint64_t)(a < 0 ? -(int64_t)a : a), root = 0;
    for (uint64_t bit = 1 << 15; bit > 0; bit >>= 1) {
        if (bfc_bogus_power_fits(root | bit, degree, magnitude)) root |= bit;
    }
    return a < 0 ? -(bfc_int)root : (bfc_int)root;
}

/* ( bound -- n ) With 64 random bits, the remainder's bias is below one in 2^32. */
static bfc_int bfc_bogus_random(bfc_int bound) {
    int64_t magnitude =
        (int64_t)(bfc_random() % (uint64_t)((bound < 0 ? -(int64_t)bound : bound) + (int64_t)1));
    return (bfc_int)(bound < 0 ? -magnitude : magnitude);
}

/* ( x y -- flag ) */
static inline bool bfc_bogus_equal(bfc_value a, bfc_value b) {
    if (a.kind != b.kind) return false;
    return a.kind == BFC_INT ? a.as.integer == b.as.integer
                             : bfc_strings_equal(a.as.sequence, b.as.sequence);
}

/* ( x y -- flag ) */
static inline bool bfc_bogus_greater(bfc_value a, bfc_value b, const char *at) {
    bfc_expect(b, a.kind, at);
    return a.kind == BFC_INT ? a.as.integer > b.as.integer
                             : bfc_string_is_greater(a.as.sequence, b.as.sequence);
}

static inline const unsigned char *bfc_bogus_bytes(const bfc_sequence *string) {
    return string->elements;
}

/* The number that the digits from `index` on make, modulo 2^32. */
static bfc_int bfc_bogus_digits(const bfc_sequence *string, bfc_int index) {
    bfc_int number = 0;
    for (bfc_int end = bfc_skip_digits(string, index); index < end; index++) {
        number = bfc_add(bfc_mul(number, 10), bfc_bogus_bytes(string)[index] - '0');
    }
    return number;
}

/* ( s -- n ) */
static bfc_int bfc_bogus_to_number(const bfc_sequence *string) {
    const unsigned char *bytes = bfc_bogus_bytes(string);
    bfc_int index = 0;
    while (index < bfc_length(string) && (bytes[index] == ' ' || bytes[index] == '\t')) index++;
    int sign = index < bfc_length(string) ? bytes[index] : 0;
    bfc_int number = bfc_bogus_digits(string, index + (sign == '+' || sign == '-'));
    return sign == '-' ? bfc_neg(number) : number;
}

/* ( s index -- s ) for an index that is not negative. */
static inline bfc_sequence *bfc_bogus_extract(const bfc_sequence *string, bfc_int index) {
    return index < bfc_length(string) ? bfc_single(bfc_bogus_bytes(string)[index]) : &bfc_empty;
}

/* ( s -- n ) */
static inline bfc_int bfc_bogus_first_byte(const bfc_sequence *string) {
    return string->length > 0 ? bfc_bogus_bytes(string)[0] : 0;
}

/* The same for what bfc_bogus_extract gave. A C compiler can undo the one by the other. */
static inline bfc_int bfc_bogus_only_byte(const bfc_sequence *single) {
    return single == &bfc_empty ? 0 : (bfc_int)(single - bfc_singles);
}

static inline bfc_sequence *bfc_bogus_append_single(bfc_sequence *string,
                                                    const bfc_sequence *single, const char *at) {
    return single == &bfc_empty ? string : bfc_append_code(string, bfc_bogus_only_byte(single), at);
}

/* ( start count -- ) */
static inline void bfc_bogus_check_part(bfc_int start, bfc_int count, const char *at) {
    if (start < 0 || count < 0) {
        bfc_fail_showing("out of range: the start is %, and the count is %", start, count, at);
    }
}

/* Cuts a start and a count to what the string has. */
static inline void bfc_bogus_clamp(const bfc_sequence *string, bfc_int *start, bfc_int *count) {
    if (BFC_LIKELY((uint32_t)*start + (uint32_t)*count <= string->length)) return;
    if (*start > bfc_length(string)) *start = bfc_length(string);
    *count = bfc_length(string) - *start;
}

/* ( s start count -- s ) takes over the string. */
static inline bfc_sequence *bfc_bogus_substring(bfc_sequence *string, bfc_int start,
                                                bfc_int count) {
    bfc_bogus_clamp(string, &start, &count);
    return bfc_slice(string, (size_t)start, (size_t)count);
}

static inline bfc_sequence bfc_bogus_window(const bfc_sequence *string, bfc_int start,
                                            bfc_int count) {
    bfc_bogus_clamp(string, &start, &count);
    return (bfc_sequence)BFC_STATIC(BFC_BYTES, (uint32_t)count, bfc_bogus_bytes(string) + start);
}

#define BFC_BOGUS_LEND(string, start, count) BFC_LEND(bfc_bogus_window(string, start, count))

/* ( s head middle start count -- s ) takes over the first string. */
static inline bfc_sequence *bfc_bogus_splice(bfc_sequence *string, bfc_int head,
                                             const bfc_sequence *middle, bfc_int start,
                                             bfc_int count, const char *at) {
    bfc_bogus_clamp(string, &start, &count);
    if (head > bfc_length(string)) head = bfc_length(string);
    return bfc_splice(string, (size_t)head, middle, (size_t)start, (size_t)count, at);
}
