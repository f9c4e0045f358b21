/* Joining sequences. The shorter is added to the longer, at whichever end. */
#pragma once
#include "value/sequence.h"

/* Whether a layout can hold all that another can. */
static inline bool bfc_holds(int layout, int other) {
    return layout == BFC_VALUES || (layout == other && other != BFC_PIECES) ||
           (layout == BFC_CODES && other == BFC_BYTES);
}

/* Lets a view that starts at its store's low end take `count` free places before that. */
static inline void bfc_extend_front(bfc_view *view, uint32_t count) {
    bfc_sequence *sequence = &view->sequence;
    view->store->low = view->start -= count;
    sequence->elements = bfc_stored(view->store, view->start, sequence->layout);
    sequence->length += count;
    sequence->capacity =
        sequence->capacity < BFC_MAX_LENGTH - count ? sequence->capacity + count : BFC_MAX_LENGTH;
}

/* Takes over the long sequence, whose layout must hold the short one's elements. */
static bfc_sequence *bfc_add_in_front(const bfc_sequence *first, bfc_view *second, const char *at) {
    bfc_sequence *old = &second->sequence, *joined;
    size_t count = first->length, length = count + old->length;
    bfc_check_length(length, at);
    bfc_storage *store = second->store;
    if (second->start != store->low) bfc_trim_store(second);
    if (second->start != store->low || store->low < count) {
        size_t spare = bfc_spare_room(length);
        joined = bfc_new_large(old->layout, spare, length + spare);
        bfc_add_elements(joined, first, 0, count);
        bfc_add_elements(joined, old, 0, old->length);
        bfc_release_sequence(old);
        return joined;
    }
    if (old->references > 1) {
        old->references--;
        second = bfc_new_view(store, old->layout, second->start, old->length);
    }
    bfc_extend_front(second, (uint32_t)count);
    bfc_sequence front = BFC_STATIC(old->layout, 0, second->sequence.elements);
    bfc_add_elements(&front, first, 0, count);
    return &second->sequence;
}

static inline bool bfc_goes_in_front(const bfc_sequence *first, const bfc_sequence *second) {
    return second->is_view && first->length < second->length / 2 &&
           bfc_holds(second->layout, first->layout);
}

/* Takes over both. */
BFC_NOINLINE static bfc_sequence *bfc_concatenate_any(bfc_sequence *first, bfc_sequence *second,
                                                      const char *at) {
    bfc_sequence *joined = first, *used = second;
    if (first->length == 0 && second->is_view) {
        joined = second, used = first;
    } else if (bfc_goes_in_front(first, second)) {
        joined = bfc_add_in_front(first, (bfc_view *)second, at), used = first;
    } else if (second->length > 0) {
        joined = bfc_reserve(first, second->layout, second->length, at);
        bfc_add_elements(joined, second, 0, second->length);
    }
    bfc_release_sequence(used);
    return joined;
}

/* Whether `count` elements can be put before a sequence as it is. */
static inline bool bfc_has_front_room(const bfc_sequence *sequence, uint32_t count) {
    const bfc_view *view = (const bfc_view *)sequence;
    return sequence->is_view && sequence->references == 1 && view->start >= count &&
           view->start == view->store->low && sequence->capacity < BFC_MAX_LENGTH - count;
}

/* The quick ways for strings of bytes: a new short one, or a few more at an end that has room. */
BFC_NOINLINE static bfc_sequence *bfc_concatenate_bytes(bfc_sequence *first, bfc_sequence *second,
                                                        const char *at) {
    uint32_t before = first->length, after = second->length;
    if ((first->layout | second->layout) != BFC_BYTES || after == 0)
        return bfc_concatenate_any(first, second, at);
    if (bfc_has_room(first, BFC_BYTES, after) && !second->is_view) {
        first->length += after;
        bfc_copy_bytes((char *)first->elements + before, second->elements, after);
        bfc_release_sequence(second);
        return first;
    }
    if (bfc_is_small(BFC_BYTES, (size_t)before + after + BFC_SPARE_BYTES)) {
        bfc_sequence *joined = bfc_new_small(BFC_BYTES, before + after + BFC_SPARE_BYTES);
        joined->length = before + after;
        bfc_copy_bytes(joined->elements, first->elements, before);
        bfc_copy_bytes((char *)joined->elements + before, second->elements, after);
        bfc_release_sequence(first);
        bfc_release_sequence(second);
        return joined;
    }
    if (before < after && bfc_has_front_room(second, before)) {
        bfc_extend_front((bfc_view *)second, before);
        bfc_copy_bytes(second->elements, first->elements, before);
        bfc_release_sequence(first);
        return second;
    }
    return bfc_concatenate_any(first, second, at);
}

/* The quickest way to put a static byte in front. Apart from the rest, it has no registers to save.
 */
BFC_NOINLINE static bfc_sequence *bfc_concatenate_in_front(bfc_sequence *first,
                                                           bfc_sequence *second, const char *at) {
    bool is_byte =
        first->length == 1 && first->capacity == 0 && (first->layout | second->layout) == BFC_BYTES;
    if (!is_byte || !bfc_has_front_room(second, 1)) return bfc_concatenate_bytes(first, second, at);
    char byte = *(char *)first->elements;
    bfc_extend_front((bfc_view *)second, 1);
    *(char *)second->elements = byte;
    return second;
}

/* Two strings, or two arrays, one after the other. Takes over both. */
static inline bfc_sequence *bfc_concatenate(bfc_sequence *first, bfc_sequence *second,
                                            const char *at) {
    if (second->length != 1 || second->layout != BFC_BYTES || !bfc_has_room(first, BFC_BYTES, 1)) {
        return bfc_concatenate_in_front(first, second, at);
    }
    char byte = *(char *)second->elements;
    bfc_release_sequence(second);
    ((char *)first->elements)[first->length++] = byte;
    return first;
}

/* The same, but that the second is borrowed. Its count is no part of its value. */
static inline bfc_sequence *bfc_join(bfc_sequence *first, const bfc_sequence *second,
                                     const char *at) {
    return bfc_concatenate(first, bfc_retain_sequence((bfc_sequence *)second), at);
}
