/* Arrays: sequences of any values. As in sequence.h, the first argument is taken over. */
#pragma once
#include "value/string.h"

/* An empty array that will probably get `expected` elements. */
static inline bfc_sequence *bfc_new_array(bfc_int expected) {
    enum { MOST_RESERVED = 1 << 24 };
    return bfc_new_sequence(BFC_INTS, expected < MOST_RESERVED ? (size_t)expected : MOST_RESERVED);
}

/* The narrowest layout for an element. A short array of integers stays one of those that `array`
 * holds in place. */
static inline int bfc_layout_for(bfc_value element, const bfc_sequence *array) {
    switch (element.kind) {
    case BFC_INT: return BFC_INTS;
    case BFC_FLOAT: return BFC_FLOATS;
    case BFC_CHAR: return element.as.integer < 256 ? BFC_BYTES : BFC_CODES;
    case BFC_ARRAY:
        if (array->layout >= BFC_PAIRS && element.as.sequence->layout == BFC_INTS &&
            element.as.sequence->length == bfc_tuple_length(array->layout))
            return array->layout;
        return BFC_VALUES;
    default: return BFC_VALUES;
    }
}

/* Takes over the element's reference too. */
BFC_NOINLINE static bfc_sequence *bfc_append_any(bfc_sequence *array, bfc_value element,
                                                 const char *at) {
    array = bfc_reserve(array, bfc_layout_for(element, array), 1, at);
    bfc_add_element(array, element);
    return array;
}

static inline bfc_sequence *bfc_append_int(bfc_sequence *array, bfc_int element, const char *at) {
    if (BFC_UNLIKELY(!bfc_has_room(array, BFC_INTS, 1))) {
        return bfc_append_any(array, bfc_int_value(element), at);
    }
    ((bfc_int *)array->elements)[array->length++] = element;
    return array;
}

static inline bfc_sequence *bfc_append_float(bfc_sequence *array, double element, const char *at) {
    if (BFC_UNLIKELY(!bfc_has_room(array, BFC_FLOATS, 1))) {
        return bfc_append_any(array, bfc_float_value(element), at);
    }
    ((double *)array->elements)[array->length++] = element;
    return array;
}

static inline bfc_sequence *bfc_append(bfc_sequence *array, bfc_value element, const char *at) {
    if (element.kind == BFC_INT) return bfc_append_int(array, element.as.integer, at);
    if (element.kind == BFC_CHAR) return bfc_append_code(array, element.as.integer, at);
    if (!bfc_is_sequence(element) || !bfc_has_room(array, BFC_VALUES, 1)) {
        return bfc_append_any(array, element, at);
    }
    ((bfc_value *)array->elements)[array->length++] = element;
    return array;
}

/* For an array that nothing else holds, and that was made for integers and has only those. */
static inline bfc_sequence *bfc_collect_int(bfc_sequence *array, bfc_int element, const char *at) {
    if (BFC_UNLIKELY(array->length == array->capacity)) array = bfc_grow(array, BFC_INTS, 1, at);
    ((bfc_int *)array->elements)[array->length++] = element;
    return array;
}

/* The same if `keeps`, without a branch that would be hard to foresee. */
static inline bfc_sequence *bfc_collect_int_if(bfc_sequence *array, bfc_int element, bool keeps,
                                               const char *at) {
    if (BFC_UNLIKELY(array->length == array->capacity)) array = bfc_grow(array, BFC_INTS, 1, at);
    ((bfc_int *)array->elements)[array->length] = element;
    array->length += keeps;
    return array;
}

/* Appends an array of two or three integers that was never built. */
BFC_NOINLINE static bfc_sequence *bfc_append_tuple(bfc_sequence *array, int layout, bfc_int a,
                                                   bfc_int b, bfc_int c, const char *at) {
    bfc_int numbers[] = {a, b, c};
    bfc_sequence tuples = BFC_STATIC((uint8_t)layout, 1, numbers);
    array = bfc_reserve(array, layout, 1, at);
    bfc_add_elements(array, &tuples, 0, 1);
    return array;
}

static inline bfc_sequence *bfc_append_pair(bfc_sequence *array, bfc_int a, bfc_int b,
                                            const char *at) {
    if (BFC_UNLIKELY(!bfc_has_room(array, BFC_PAIRS, 1)))
        return bfc_append_tuple(array, BFC_PAIRS, a, b, 0, at);
    bfc_int *pair = (bfc_int *)array->elements + 2 * (size_t)array->length++;
    pair[0] = a, pair[1] = b;
    return array;
}

static inline bfc_sequence *bfc_append_triple(bfc_sequence *array, bfc_int a, bfc_int b, bfc_int c,
                                              const char *at) {
    if (BFC_UNLIKELY(!bfc_has_room(array, BFC_TRIPLES, 1)))
        return bfc_append_tuple(array, BFC_TRIPLES, a, b, c, at);
    bfc_int *triple = (bfc_int *)array->elements + 3 * (size_t)array->length++;
    triple[0] = a, triple[1] = b, triple[2] = c;
    return array;
}

/* An array of one element, in the layout that suits `other`. Takes over the element. */
static bfc_sequence *bfc_array_of(bfc_value element, const bfc_sequence *other) {
    bfc_sequence *array = bfc_new_sequence(bfc_layout_for(element, other), 1);
    bfc_add_element(array, element);
    return array;
}

/* Takes over both. */
static inline bfc_sequence *bfc_prepend(bfc_value element, bfc_sequence *array, const char *at) {
    return bfc_concatenate(bfc_array_of(element, array), array, at);
}

/* The first `head` elements, then `element`, then the last `tail`. Takes over the element too. */
static inline bfc_sequence *bfc_replace(bfc_sequence *sequence, size_t head, bfc_value element,
                                        size_t tail, const char *at) {
    size_t start = sequence->length - tail;
    if (BFC_LIKELY(bfc_is_hole(sequence, head, start, tail) &&
                   bfc_holds(sequence->layout, bfc_layout_for(element, sequence)))) {
        if (sequence->layout == BFC_VALUES) bfc_drop_values(sequence, head, start);
        bfc_put_element(sequence, head, element);
        return sequence;
    }
    bfc_sequence *middle = bfc_array_of(element, sequence);
    sequence = bfc_splice_any(sequence, head, middle, start, tail, at);
    bfc_release_sequence(middle);
    return sequence;
}

/* An element of an array that can only have held arrays of `length` integers. */
static inline bfc_sequence bfc_tuple_at(const bfc_sequence *array, bfc_int index, uint32_t length) {
    void *numbers = BFC_LIKELY(array->layout != BFC_VALUES)
                        ? (bfc_int *)array->elements + length * index
                        : ((bfc_value *)array->elements)[index].as.sequence->elements;
    return (bfc_sequence)BFC_STATIC(BFC_INTS, length, numbers);
}

#define BFC_LEND_PAIR(array, index) BFC_LEND(bfc_tuple_at(array, index, 2))

#define BFC_LEND_TRIPLE(array, index) BFC_LEND(bfc_tuple_at(array, index, 3))

/* An element of an array that can only have held integers. */
static inline bfc_int bfc_int_at(const bfc_sequence *array, bfc_int index) {
    return ((bfc_int *)array->elements)[index];
}

/* An element of an array that can only have held floats. */
static inline double bfc_float_at(const bfc_sequence *array, bfc_int index) {
    return ((double *)array->elements)[index];
}

/* Where a walk over nested arrays stands in each. They nest deeper than C may recurse. */
typedef struct {
    struct bfc_cursor {
        const bfc_sequence *array, *other;
        bfc_int next;
    } * levels;
    size_t depth, capacity;
    /* These show the latest elements that have no block of their own. */
    bfc_sequence window, other_window;
} bfc_walk;

static void bfc_descend(bfc_walk *walk, const bfc_sequence *array, const bfc_sequence *other) {
    if (walk->depth == walk->capacity) {
        walk->capacity = 2 * walk->capacity + 16;
        walk->levels = bfc_reallocate(walk->levels, walk->capacity, sizeof *walk->levels);
    }
    walk->levels[walk->depth++] = (struct bfc_cursor){array, other, 0};
}
