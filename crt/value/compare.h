/* Comparing strings. */
#pragma once
#include "platform/cells.h"
#include "value/sequence.h"

/* Negative, 0 or positive as `a` sorts before, with or after `b`: by code, a prefix first. */
static inline int bfc_compare_strings(const bfc_sequence *a, const bfc_sequence *b) {
    bfc_int shared = bfc_length(a->length < b->length ? a : b), i = 0;
    if (a->layout == BFC_BYTES && b->layout == BFC_BYTES) {
        const unsigned char *x = a->elements, *y = b->elements;
        /* Most strings are short or differ early, and then a call costs more than it saves. */
        for (; i < shared && i < 8; i++) {
            if (x[i] != y[i]) return x[i] - y[i];
        }
        int order = i < shared ? memcmp(x + i, y + i, (size_t)(shared - i)) : 0;
        if (order != 0) return order;
    } else {
        for (; i < shared; i++) {
            if (bfc_code_at(a, i) != bfc_code_at(b, i)) {
                return bfc_code_at(a, i) < bfc_code_at(b, i) ? -1 : 1;
            }
        }
    }
    return (a->length > b->length) - (a->length < b->length);
}

/* Whether two runs of bytes agree in their first and their last `size`. Those cover a short string,
 * with no branch that its text decides. */
static inline bool bfc_ends_agree(const unsigned char *x, const unsigned char *y, size_t length,
                                  int size) {
    size_t last = length - (size_t)size;
    return ((bfc_load_little(x, size) ^ bfc_load_little(y, size)) |
            (bfc_load_little(x + last, size) ^ bfc_load_little(y + last, size))) == 0;
}

static inline bool bfc_strings_equal(const bfc_sequence *a, const bfc_sequence *b) {
    const unsigned char *x = a->elements, *y = b->elements;
    size_t length = a->length;
    bool are_bytes = (a->layout | b->layout) == BFC_BYTES;
    /* Most strings that differ do so in their first word. */
    if (BFC_LIKELY(are_bytes && b->length >= 4 && length >= 4)) {
        if (BFC_LIKELY(bfc_load_little(x, 4) != bfc_load_little(y, 4))) return false;
        if (length <= 8) return length == b->length && bfc_ends_agree(x, y, length, 4);
    }
    if (length != b->length) return false;
    if (are_bytes && length == 1) return *x == *y;
    if (are_bytes && (length == 2 || length == 3)) return bfc_ends_agree(x, y, length, 2);
    return bfc_compare_strings(a, b) == 0;
}

static inline bool bfc_string_is_greater(const bfc_sequence *a, const bfc_sequence *b) {
    return bfc_compare_strings(a, b) > 0;
}
