/* Parts of sequences. As in sequence.h, a first argument that is not const is taken over. */
#pragma once
#include "value/join.h"

/* The `count` elements from `start` on, which must exist. Only a small part is copied. */
static inline bfc_sequence *bfc_part(const bfc_sequence *whole, size_t start, size_t count) {
    if (count == 0) return &bfc_empty;
    if (!whole->is_view || bfc_is_small(whole->layout, count)) {
        return bfc_copy_part(whole, start, count);
    }
    const bfc_view *view = (const bfc_view *)whole;
    return &bfc_new_view(view->store, whole->layout, view->start + start, count)->sequence;
}

/* Whether nothing else could see a change to the elements of a sequence. */
static inline bool bfc_is_alone(const bfc_sequence *sequence) {
    return bfc_is_unique(sequence) &&
           (!sequence->is_view || bfc_is_only_view((const bfc_view *)sequence));
}

/* Leaves integers in place of the values from `start` to `end`. */
static inline void bfc_drop_values(bfc_sequence *array, size_t start, size_t end) {
    for (bfc_value *values = array->elements; start < end; start++)
        bfc_release(bfc_move(&values[start]));
}

BFC_NOINLINE static bfc_sequence *bfc_slice_any(bfc_sequence *sequence, size_t start,
                                                size_t count) {
    if (count == sequence->length) return sequence;
    if (count == 0 || !bfc_is_alone(sequence) || !sequence->is_view) {
        bfc_sequence *part = bfc_part(sequence, start, count);
        bfc_release_sequence(sequence);
        return part;
    }
    bfc_view *view = (bfc_view *)sequence;
    bfc_retire_tip(view->store);
    bfc_aim(view, view->start + start, count);
    bfc_trim_store(view);
    if (count <= view->store->room / BFC_MAX_SLACK) {
        bfc_resize_store(view, count);
    } else {
        bfc_make_tip(view);
    }
    return sequence;
}

/* The same as bfc_part, in place where that is possible. */
static inline bfc_sequence *bfc_slice(bfc_sequence *sequence, size_t start, size_t count) {
    bfc_view *view = sequence->is_view ? (bfc_view *)sequence : NULL;
    bool stays = view ? count >= view->least : count > 0 && sequence->capacity != 0;
    if (BFC_UNLIKELY(sequence->references != 1 || !stays))
        return bfc_slice_any(sequence, start, count);
    if (view) view->start += (uint32_t)start;
    if (sequence->layout == BFC_VALUES) {
        bfc_drop_values(sequence, 0, start);
        bfc_drop_values(sequence, start + count, sequence->length);
    }
    sequence->elements = bfc_address(sequence, start);
    sequence->capacity -= (uint32_t)start;
    sequence->length = (uint32_t)count;
    return sequence;
}

/* A part that is only looked at, while nothing changes its sequence. It is never counted. */
static inline bfc_sequence bfc_window(const bfc_sequence *whole, size_t start, size_t count) {
    return (bfc_sequence)BFC_STATIC(whole->layout, (uint32_t)count, bfc_address(whole, start));
}

/* The address of a window, until the end of the block. */
#define BFC_LEND(window) ((bfc_sequence[]){window})

/* A window on all of a sequence, which the C compiler may keep in registers through a loop. */
#define BFC_PIN(sequence) BFC_LEND(bfc_window(sequence, 0, (sequence)->length))

BFC_NOINLINE static bfc_sequence *bfc_splice_any(bfc_sequence *sequence, size_t head,
                                                 const bfc_sequence *middle, size_t start,
                                                 size_t count, const char *at) {
    bool keeps_places = head + middle->length == start && start + count == sequence->length;
    if (!keeps_places || !bfc_is_alone(sequence) || !bfc_holds(sequence->layout, middle->layout)) {
        bfc_sequence *end = bfc_part(sequence, start, count);
        return bfc_concatenate(bfc_join(bfc_slice(sequence, 0, head), middle, at), end, at);
    }
    if (sequence->layout == BFC_VALUES) bfc_drop_values(sequence, head, start);
    bfc_sequence place = bfc_window(sequence, head, 0);
    bfc_add_elements(&place, middle, 0, middle->length);
    return sequence;
}

/* Whether to keep the first `head` elements and the `count` from `start` on leaves out just one,
 * which may be overwritten. */
static inline bool bfc_is_hole(const bfc_sequence *sequence, size_t head, size_t start,
                               size_t count) {
    return start == head + 1 && start + count == sequence->length && bfc_is_alone(sequence);
}

/* The first `head` elements, then those of `middle`, then the `count` from `start` on. */
static inline bfc_sequence *bfc_splice(bfc_sequence *sequence, size_t head,
                                       const bfc_sequence *middle, size_t start, size_t count,
                                       const char *at) {
    if (middle->length != 1 || (sequence->layout | middle->layout) != BFC_BYTES ||
        !bfc_is_hole(sequence, head, start, count)) {
        return bfc_splice_any(sequence, head, middle, start, count, at);
    }
    ((char *)sequence->elements)[head] = *(char *)middle->elements;
    return sequence;
}
