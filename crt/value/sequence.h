/* Making, growing and cutting sequences: one code for strings and arrays.
 *
 * A function that returns a sequence takes over the reference of its first argument, unless that is
 * const, and reuses its memory if nobody else holds it. */
#pragma once
#include "value/value.h"

#define BFC_MAX_LENGTH INT32_MAX

/* The elements start here, aligned for any of them. */
#define BFC_HEADER_BYTES ((sizeof(bfc_sequence) + 7) / 8 * 8)

static inline size_t bfc_element_bytes(int layout) {
    static const unsigned char bytes[] = {1, 4, sizeof(bfc_int), sizeof(double), sizeof(bfc_value)};
    return bytes[layout];
}

/* The address of the element at `index`. */
static inline char *bfc_address(const bfc_sequence *sequence, size_t index) {
    return (char *)sequence->elements + index * bfc_element_bytes(sequence->layout);
}

static inline bfc_int bfc_length(const bfc_sequence *sequence) { return (bfc_int)sequence->length; }

static inline void bfc_check_length(uint64_t length, const char *at) {
    if (BFC_UNLIKELY(length > BFC_MAX_LENGTH)) bfc_fail("out of range: 2^31 elements or more", at);
}

static inline size_t bfc_block_bytes(int layout, size_t capacity) {
    if (capacity > SIZE_MAX / 2 / sizeof(bfc_value)) bfc_fail_memory();
    return BFC_HEADER_BYTES + capacity * bfc_element_bytes(layout);
}

/* An empty sequence with room for at least `capacity` elements. */
static inline bfc_sequence *bfc_new_sequence(int layout, size_t capacity) {
    if (capacity == 0) capacity = 1;
    size_t bytes = bfc_block_bytes(layout, capacity);
    unsigned size_class = bfc_size_class(bytes);
    void *block = size_class ? bfc_take_block(size_class) : bfc_reallocate(NULL, bytes, 1);
    /* Only strings of bytes gain enough from the rounding to be worth a division. */
    if (size_class && layout == BFC_BYTES) {
        capacity = size_class * BFC_GRAIN_BYTES - BFC_HEADER_BYTES;
    }
    bfc_sequence *sequence = block;
    *sequence = (bfc_sequence){(char *)block + BFC_HEADER_BYTES,
                               1,
                               0,
                               (uint32_t)capacity,
                               (uint8_t)layout,
                               (uint8_t)size_class};
    return sequence;
}

/* The code at `index` of a string. */
static inline bfc_int bfc_code_at(const bfc_sequence *string, bfc_int index) {
    if (BFC_LIKELY(string->layout == BFC_BYTES)) return ((unsigned char *)string->elements)[index];
    return (bfc_int)((uint32_t *)string->elements)[index];
}

/* The element at `index` of any sequence, borrowed. */
static inline bfc_value bfc_peek(const bfc_sequence *sequence, bfc_int index) {
    switch (sequence->layout) {
    case BFC_VALUES: return ((bfc_value *)sequence->elements)[index];
    case BFC_INTS: return bfc_int_value(((bfc_int *)sequence->elements)[index]);
    case BFC_FLOATS: return bfc_float_value(((double *)sequence->elements)[index]);
    default: return bfc_char_value(bfc_code_at(sequence, index));
    }
}

/* Adds an element, and its reference, to a sequence that has the room and the layout for it. */
static inline void bfc_add_element(bfc_sequence *sequence, bfc_value value) {
    uint32_t index = sequence->length++;
    switch (sequence->layout) {
    case BFC_BYTES:
        ((unsigned char *)sequence->elements)[index] = (unsigned char)value.as.integer;
        break;
    case BFC_CODES: ((uint32_t *)sequence->elements)[index] = (uint32_t)value.as.integer; break;
    case BFC_INTS: ((bfc_int *)sequence->elements)[index] = value.as.integer; break;
    case BFC_FLOATS: ((double *)sequence->elements)[index] = value.as.real; break;
    default: ((bfc_value *)sequence->elements)[index] = value;
    }
}

/* Likewise copies of `count` elements of `source`, from `start` on. */
static inline void bfc_add_elements(bfc_sequence *sequence, const bfc_sequence *source,
                                    size_t start, size_t count) {
    if (sequence->layout == source->layout && source->layout != BFC_VALUES && count > 2) {
        size_t bytes = count * bfc_element_bytes(source->layout);
        memcpy(bfc_address(sequence, sequence->length), bfc_address(source, start), bytes);
        sequence->length += (uint32_t)count;
        return;
    }
    for (size_t i = start; i < start + count; i++) {
        bfc_add_element(sequence, bfc_retain(bfc_peek(source, (bfc_int)i)));
    }
}

static bfc_sequence *bfc_copy_part(const bfc_sequence *source, size_t start, size_t count) {
    bfc_sequence *part = bfc_new_sequence(source->layout, count);
    bfc_add_elements(part, source, start, count);
    return part;
}

BFC_NOINLINE static bfc_sequence *bfc_grow(bfc_sequence *old, int layout, size_t extra,
                                           const char *at) {
    bfc_check_length((uint64_t)old->length + extra, at);
    size_t capacity = old->length + extra;
    bool unique = bfc_is_unique(old);
    /* What is appended to once will be again, and half as much again keeps that linear. */
    if (capacity < BFC_MAX_LENGTH / 2) capacity += (unique ? capacity / 2 : 0) + 3;
    if (old->length == 0 && capacity < old->capacity) capacity = old->capacity;
    bool in_place = old->elements == (char *)old + BFC_HEADER_BYTES && old->size_class == 0;
    if (unique && in_place && old->layout == layout) {
        bfc_sequence *grown = bfc_reallocate(old, bfc_block_bytes(layout, capacity), 1);
        grown->elements = (char *)grown + BFC_HEADER_BYTES;
        grown->capacity = (uint32_t)capacity;
        return grown;
    }
    bfc_sequence *grown = bfc_new_sequence(layout, capacity);
    bfc_add_elements(grown, old, 0, old->length);
    bfc_release_sequence(old);
    return grown;
}

/* Whether `extra` elements of this layout can be added as it is. */
static inline bool bfc_has_room(const bfc_sequence *sequence, int layout, size_t extra) {
    return sequence->references == 1 && sequence->layout == layout &&
           (uint64_t)sequence->length + extra <= sequence->capacity;
}

/* The sequence, ready to take `extra` more elements that need this layout. */
static inline bfc_sequence *bfc_reserve(bfc_sequence *sequence, int layout, size_t extra,
                                        const char *at) {
    if (sequence->length > 0 && sequence->layout != layout) {
        layout = layout <= BFC_CODES && sequence->layout <= BFC_CODES ? BFC_CODES : BFC_VALUES;
    }
    if (BFC_LIKELY(bfc_has_room(sequence, layout, extra))) return sequence;
    return bfc_grow(sequence, layout, extra, at);
}

static bfc_sequence *bfc_join_any(bfc_sequence *first, const bfc_sequence *second, const char *at) {
    if (second->length == 0) return first;
    first = bfc_reserve(first, second->layout, second->length, at);
    bfc_add_elements(first, second, 0, second->length);
    return first;
}

/* Two strings, or two arrays, one after the other. */
static inline bfc_sequence *bfc_join(bfc_sequence *first, const bfc_sequence *second,
                                     const char *at) {
    if (second->length != 1 || second->layout != BFC_BYTES || !bfc_has_room(first, BFC_BYTES, 1)) {
        return bfc_join_any(first, second, at);
    }
    ((char *)first->elements)[first->length++] = *(char *)second->elements;
    return first;
}

/* The `count` elements from `start` on, which must exist. */
static bfc_sequence *bfc_slice(bfc_sequence *sequence, size_t start, size_t count) {
    if (count == sequence->length) return sequence;
    /* A small part is copied, so that it does not keep a large block alive. */
    if (!bfc_is_unique(sequence) || count < sequence->length / 2 || count == 0) {
        bfc_sequence *part = bfc_copy_part(sequence, start, count);
        bfc_release_sequence(sequence);
        return part;
    }
    if (sequence->layout == BFC_VALUES) {
        bfc_value *values = sequence->elements;
        for (size_t i = 0; i < start; i++) bfc_release(values[i]);
        for (size_t i = start + count; i < sequence->length; i++) bfc_release(values[i]);
    }
    sequence->elements = bfc_address(sequence, start);
    sequence->capacity -= (uint32_t)start;
    sequence->length = (uint32_t)count;
    return sequence;
}
