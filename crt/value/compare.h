/* Comparing strings. */
#pragma once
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

static inline bool bfc_strings_equal(const bfc_sequence *a, const bfc_sequence *b) {
    return a->length == b->length && (a == b || bfc_compare_strings(a, b) == 0);
}

static inline bool bfc_string_is_greater(const bfc_sequence *a, const bfc_sequence *b) {
    return bfc_compare_strings(a, b) > 0;
}
