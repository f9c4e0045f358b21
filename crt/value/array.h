/* Arrays: sequences of any values. As in sequence.h, the first argument is taken over. */
#pragma once
#include "value/string.h"

/* An empty array that will probably get `expected` elements. */
static inline bfc_sequence *bfc_new_array(bfc_int expected) {
    enum { MOST_RESERVED = 1 << 24 };
    return bfc_new_sequence(BFC_INTS, expected < MOST_RESERVED ? (size_t)expected : MOST_RESERVED);
}

/* Takes over the element's reference too. */
BFC_NOINLINE static bfc_sequence *bfc_append_any(bfc_sequence *array, bfc_value element,
                                                 const char *at) {
    int layout = element.kind == BFC_INT     ? BFC_INTS
                 : element.kind == BFC_FLOAT ? BFC_FLOATS
                                             : BFC_VALUES;
    if (element.kind == BFC_CHAR) layout = element.as.integer < 256 ? BFC_BYTES : BFC_CODES;
    array = bfc_reserve(array, layout, 1, at);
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

static inline bfc_value bfc_element(const bfc_sequence *sequence, bfc_int index) {
    return bfc_retain(bfc_peek(sequence, index));
}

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
} bfc_walk;

static void bfc_descend(bfc_walk *walk, const bfc_sequence *array, const bfc_sequence *other) {
    if (walk->depth == walk->capacity) {
        walk->capacity = 2 * walk->capacity + 16;
        walk->levels = bfc_reallocate(walk->levels, walk->capacity, sizeof *walk->levels);
    }
    walk->levels[walk->depth++] = (struct bfc_cursor){array, other, 0};
}
