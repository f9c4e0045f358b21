/* The $0M commands on strings and arrays alike. A first argument that is not const is taken over.
 */
#pragma once
#include "som/order.h"
#include "stack/stack.h"

static inline bool bfc_som_is_seq(bfc_value x) { return bfc_is(x, BFC_STRING | BFC_ARRAY); }

/* A value of the same kind, with other elements. */
static inline bfc_value bfc_som_like(bfc_value x, bfc_sequence *elements) {
    x.as.sequence = elements;
    return x;
}

static inline bfc_int bfc_som_check_index(const bfc_sequence *sequence, bfc_int index,
                                          const char *at) {
    if (BFC_UNLIKELY((bfc_unsigned)index >= sequence->length)) {
        bfc_fail_showing("out of range: the index is %, and the length is %", index,
                         bfc_length(sequence), at);
    }
    return index;
}

/* ( seq n -- x ) */
static inline bfc_value bfc_som_index(const bfc_sequence *sequence, bfc_int index, const char *at) {
    return bfc_element(sequence, bfc_som_check_index(sequence, index, at));
}

static inline bfc_value bfc_som_look(const bfc_sequence *sequence, bfc_int index,
                                     bfc_sequence *window, const char *at) {
    return bfc_look(sequence, bfc_som_check_index(sequence, index, at), window);
}

#define BFC_SOM_LEND_INDEX(sequence, index, at) \
    bfc_som_look(sequence, index, &(bfc_sequence){0}, at)

#define BFC_SOM_LEND_SEQUENCE(array, index, at) BFC_SOM_LEND_INDEX(array, index, at).as.sequence

static inline bfc_sequence *bfc_som_index_sequences(const bfc_sequence *array, bfc_int index,
                                                    const char *at) {
    return bfc_som_index(array, index, at).as.sequence;
}

static inline bfc_int bfc_som_index_string(const bfc_sequence *string, bfc_int index,
                                           const char *at) {
    return bfc_code_at(string, bfc_som_check_index(string, index, at));
}

static inline bfc_int bfc_som_index_ints(const bfc_sequence *array, bfc_int index, const char *at) {
    return bfc_int_at(array, bfc_som_check_index(array, index, at));
}

static inline double bfc_som_index_doubles(const bfc_sequence *array, bfc_int index,
                                           const char *at) {
    return bfc_float_at(array, bfc_som_check_index(array, index, at));
}

static inline size_t bfc_som_clamp(const bfc_sequence *sequence, bfc_int count) {
    if (count < 0) return 0;
    return (size_t)(count < bfc_length(sequence) ? count : bfc_length(sequence));
}

/* ( seq n -- seq ) */
static inline bfc_sequence *bfc_som_head(bfc_sequence *sequence, bfc_int count) {
    return bfc_slice(sequence, 0, bfc_som_clamp(sequence, count));
}

static inline bfc_sequence *bfc_som_tail(bfc_sequence *sequence, bfc_int count) {
    size_t kept = bfc_som_clamp(sequence, count);
    return bfc_slice(sequence, sequence->length - kept, kept);
}

static inline bfc_value bfc_som_first(bfc_value x, bfc_int count) {
    return bfc_som_like(x, bfc_som_head(x.as.sequence, count));
}

static inline bfc_value bfc_som_last(bfc_value x, bfc_int count) {
    return bfc_som_like(x, bfc_som_tail(x.as.sequence, count));
}

static inline bfc_sequence bfc_som_head_window(const bfc_sequence *sequence, bfc_int count) {
    return bfc_window(sequence, 0, bfc_som_clamp(sequence, count));
}

static inline bfc_sequence bfc_som_tail_window(const bfc_sequence *sequence, bfc_int count) {
    size_t kept = bfc_som_clamp(sequence, count);
    return bfc_window(sequence, sequence->length - kept, kept);
}

#define BFC_SOM_LEND_HEAD(sequence, count) BFC_LEND(bfc_som_head_window(sequence, count))

#define BFC_SOM_LEND_TAIL(sequence, count) BFC_LEND(bfc_som_tail_window(sequence, count))

/* ( seq m middle n -- seq ) is the first m elements, the middle, and the last n. */
static inline bfc_sequence *bfc_som_splice(bfc_sequence *sequence, bfc_int head,
                                           const bfc_sequence *middle, bfc_int tail,
                                           const char *at) {
    size_t kept = bfc_som_clamp(sequence, tail);
    return bfc_splice(sequence, bfc_som_clamp(sequence, head), middle, sequence->length - kept,
                      kept, at);
}

/* ( seq m x n -- seq ) is the same for one element. */
static inline bfc_sequence *bfc_som_replace(bfc_sequence *sequence, bfc_int head, bfc_value x,
                                            bfc_int tail, const char *at) {
    return bfc_replace(sequence, bfc_som_clamp(sequence, head), x, bfc_som_clamp(sequence, tail),
                       at);
}

/* ( seq n -- seq ) */
static bfc_sequence *bfc_som_repeat(const bfc_sequence *sequence, bfc_int count, const char *at) {
    if (count <= 0 || sequence->length == 0) return &bfc_empty;
    bfc_check_length((uint64_t)count, at);
    bfc_check_length((uint64_t)count * sequence->length, at);
    bfc_sequence *repeated = bfc_new_sequence(sequence->layout, (size_t)count * sequence->length);
    while (count-- > 0) bfc_add_elements(repeated, sequence, 0, sequence->length);
    return repeated;
}

/* How many elements the range up to `end` has. */
static inline bfc_int bfc_som_range_length(bfc_int end, const char *at) {
    if (end > 0) bfc_check_length((uint64_t)end, at);
    return end > 0 ? end : 0;
}

/* ( n -- array ) */
static bfc_sequence *bfc_som_range(bfc_int end, const char *at) {
    bfc_int length = bfc_som_range_length(end, at);
    bfc_sequence *range = bfc_new_sequence(BFC_INTS, (size_t)length);
    for (bfc_int i = 0; i < length; i++) ((bfc_int *)range->elements)[i] = i;
    range->length = (uint32_t)length;
    return range;
}

/* ( seq -- ... ) */
static void bfc_som_spread(const bfc_sequence *sequence, const char *at) {
    for (bfc_int i = 0; i < bfc_length(sequence); i++) bfc_push(bfc_element(sequence, i), at);
}

/* ( ... array -- array ) moves the whole stack to the end of the array. */
static bfc_sequence *bfc_som_gather(bfc_sequence *array, const char *at) {
    for (bfc_value *item = bfc_floor; item < bfc_top; item++) array = bfc_append(array, *item, at);
    bfc_top = bfc_floor;
    return array;
}

/* ( array -- string ) for an array of chars. An empty one may have any layout. */
static inline bfc_sequence *bfc_som_chars_as_string(bfc_sequence *array) {
    if (array->length > 0) return array;
    bfc_release_sequence(array);
    return &bfc_empty;
}

/* What a map over a string gives: a string, if only chars and strings were collected. */
static inline bfc_value bfc_som_string_if_text(bfc_sequence *array, const char *at) {
    if (array->layout <= BFC_CODES) return bfc_string_value(array);
    for (bfc_int i = 0; i < bfc_length(array); i++) {
        if (!bfc_is(BFC_LEND_ELEMENT(array, i), BFC_CHAR | BFC_STRING))
            return bfc_array_value(array);
    }
    bfc_sequence *text = &bfc_empty;
    for (bfc_int i = 0; i < bfc_length(array); i++) {
        bfc_value x = bfc_peek(array, i);
        text = x.kind == BFC_CHAR ? bfc_append_code(text, x.as.integer, at)
                                  : bfc_join(text, x.as.sequence, at);
    }
    bfc_release_sequence(array);
    return bfc_string_value(text);
}
