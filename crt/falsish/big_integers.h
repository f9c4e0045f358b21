/* Integers of any size, as values. One that fits in 64 bits is a plain integer. Any other is an
 * array of its sign, 0 or 1, and then its digits. Arguments are borrowed. */
#pragma once
#include "falsish/naturals.h"
#include "value/string.h"

/* Either form, taken apart. */
typedef struct {
    bfc_natural magnitude;
    bool is_negative;
} bfc_big;

/* `room` takes the digits of a plain integer. */
static inline bfc_big bfc_open_big(bfc_value x, uint32_t room[2]) {
    if (x.kind == BFC_ARRAY) {
        uint32_t *words = x.as.sequence->elements;
        return (bfc_big){{words + 1, x.as.sequence->length - 1}, words[0] != 0};
    }
    uint64_t magnitude = x.as.integer < 0 ? 0 - (uint64_t)x.as.integer : (uint64_t)x.as.integer;
    room[0] = (uint32_t)magnitude;
    room[1] = (uint32_t)(magnitude >> 32);
    return (bfc_big){bfc_trimmed((bfc_natural){room, 2}), x.as.integer < 0};
}

/* A value taken apart, until the end of the block. */
#define BFC_BIG(x) bfc_open_big(x, (uint32_t[2]){0})

/* A result in the making, which starts as zero. */
typedef struct {
    bfc_sequence *array;
    bfc_natural magnitude;
} bfc_draft;

static bfc_draft bfc_new_draft(uint64_t count, const char *at) {
    bfc_check_length(count + 1, at);
    bfc_sequence *array = bfc_new_sequence(BFC_CODES, (size_t)count + 1);
    uint32_t *words = memset(array->elements, 0, ((size_t)count + 1) * sizeof *words);
    return (bfc_draft){array, {words + 1, (size_t)count}};
}

static bfc_value bfc_finish_draft(bfc_draft draft, bool is_negative) {
    bfc_natural n = bfc_trimmed(draft.magnitude);
    uint64_t low = (uint64_t)bfc_digit(n, 1) << 32 | bfc_digit(n, 0);
    if (n.count <= 2 && low <= (uint64_t)INT64_MAX + is_negative) {
        bfc_release_sequence(draft.array);
        return bfc_int_value((bfc_int)(is_negative ? 0 - low : low));
    }
    n.digits[-1] = is_negative;
    draft.array->length = (uint32_t)n.count + 1;
    return bfc_array_value(draft.array);
}

/* x + y, or x - y. */
static bfc_value bfc_big_add(bfc_value x, bfc_value y, bool subtracts, const char *at) {
    bfc_big a = BFC_BIG(x), b = BFC_BIG(y);
    b.is_negative ^= subtracts;
    bool is_first = bfc_compare_naturals(a.magnitude, b.magnitude) >= 0;
    bfc_big larger = is_first ? a : b, smaller = is_first ? b : a;
    bfc_draft sum = bfc_new_draft(larger.magnitude.count + 1, at);
    memcpy(sum.magnitude.digits, larger.magnitude.digits,
           larger.magnitude.count * sizeof(uint32_t));
    if (a.is_negative == b.is_negative) {
        bfc_add_natural(sum.magnitude, smaller.magnitude);
    } else {
        bfc_subtract_natural(sum.magnitude, smaller.magnitude, 1);
    }
    return bfc_finish_draft(sum, larger.is_negative);
}

static bfc_value bfc_big_mul(bfc_value x, bfc_value y, const char *at) {
    bfc_big a = BFC_BIG(x), b = BFC_BIG(y);
    bfc_draft product = bfc_new_draft((uint64_t)a.magnitude.count + b.magnitude.count, at);
    bfc_multiply_naturals(product.magnitude, a.magnitude, b.magnitude);
    return bfc_finish_draft(product, a.is_negative != b.is_negative);
}

/* Rounds down. */
static bfc_value bfc_big_div(bfc_value x, bfc_value y, const char *at) {
    bfc_big a = BFC_BIG(x), b = BFC_BIG(y);
    if (b.magnitude.count == 0) bfc_raise(BFC_ZERO_DIVISOR, at);
    bfc_draft quotient = bfc_new_draft(a.magnitude.count + 1, at);
    bool is_negative = a.is_negative != b.is_negative;
    if (bfc_divide_naturals(quotient.magnitude, a.magnitude, b.magnitude) && is_negative) {
        bfc_scale_natural(quotient.magnitude, 1, 1);
    }
    return bfc_finish_draft(quotient, is_negative);
}

/* Negative, 0 or positive. */
static int bfc_big_compare(bfc_value x, bfc_value y) {
    bfc_big a = BFC_BIG(x), b = BFC_BIG(y);
    if (a.is_negative != b.is_negative) return b.is_negative - a.is_negative;
    int order = bfc_compare_naturals(a.magnitude, b.magnitude);
    return a.is_negative ? -order : order;
}

/* The next digit of a two's complement. `carry` starts as 1. */
static inline uint32_t bfc_complement(uint32_t digit, bool is_negative, bool *carry) {
    if (!is_negative) return digit;
    digit = ~digit + *carry;
    *carry = *carry && digit == 0;
    return digit;
}

/* x & y, or x | y, as if both had endless copies of their sign bit. */
static bfc_value bfc_big_bits(bfc_value x, bfc_value y, bool is_or, const char *at) {
    bfc_big a = BFC_BIG(x), b = BFC_BIG(y);
    size_t count =
        1 + (a.magnitude.count > b.magnitude.count ? a.magnitude.count : b.magnitude.count);
    bfc_draft result = bfc_new_draft(count, at);
    bool is_negative = is_or ? a.is_negative || b.is_negative : a.is_negative && b.is_negative;
    bool carries[3] = {true, true, true};
    for (size_t i = 0; i < count; i++) {
        uint32_t m = bfc_complement(bfc_digit(a.magnitude, i), a.is_negative, &carries[0]);
        uint32_t n = bfc_complement(bfc_digit(b.magnitude, i), b.is_negative, &carries[1]);
        result.magnitude.digits[i] =
            bfc_complement(is_or ? m | n : m & n, is_negative, &carries[2]);
    }
    return bfc_finish_draft(result, is_negative);
}

/* The decimal digits that one digit here takes at a time. */
enum { BFC_GROUP_DIGITS = 9, BFC_GROUP_BASE = 1000000000 };

/* Reads the decimal digits from `start` to `end`. */
static bfc_value bfc_big_parse(const bfc_sequence *text, bfc_int start, bfc_int end,
                               bool is_negative, const char *at) {
    bfc_draft number = bfc_new_draft((uint64_t)(end - start) / BFC_GROUP_DIGITS + 1, at);
    for (size_t used = 0; start < end; used++) {
        uint32_t group = 0, scale = 1;
        for (; start < end && scale < BFC_GROUP_BASE; scale *= 10)
            group = 10 * group + (uint32_t)(bfc_code_at(text, start++) - '0');
        number.magnitude.digits[used] =
            bfc_scale_natural(bfc_low_digits(number.magnitude, used), scale, group);
    }
    return bfc_finish_draft(number, is_negative);
}

/* Takes over the text. */
static bfc_sequence *bfc_append_big(bfc_sequence *text, bfc_value x, const char *at) {
    bfc_big big = BFC_BIG(x);
    bfc_natural rest = bfc_widened(big.magnitude);
    char *room = bfc_reallocate(NULL, rest.count + 1, 10), *end = room + (rest.count + 1) * 10,
         *start = end;
    while ((rest = bfc_trimmed(rest)).count > 0) {
        uint32_t group = bfc_shrink_natural(rest, BFC_GROUP_BASE);
        for (int i = 0; i < BFC_GROUP_DIGITS; i++, group /= 10) *--start = (char)('0' + group % 10);
    }
    while (*start == '0') start++;
    if (big.is_negative) *--start = '-';
    text = bfc_append_bytes(text, start, (size_t)(end - start), at);
    free(room);
    free(rest.digits);
    return text;
}
