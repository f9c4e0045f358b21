/* Making and growing sequences: one code for strings and arrays.
 *
 * A function that returns a sequence takes over the reference of its first argument, unless that is
 * const, and reuses its memory if nobody else holds it. */
#pragma once
#include "value/value.h"

#define BFC_MAX_LENGTH INT32_MAX

/* The elements start here, aligned for any of them. */
#define BFC_HEADER_BYTES ((sizeof(bfc_sequence) + 7) / 8 * 8)

/* The address of the element at `index`. */
static inline char *bfc_address(const bfc_sequence *sequence, size_t index) {
    if (sequence->layout == BFC_BYTES) return (char *)sequence->elements + index;
    return (char *)sequence->elements + index * bfc_element_bytes(sequence->layout);
}

static inline bfc_int bfc_length(const bfc_sequence *sequence) { return (bfc_int)sequence->length; }

static inline void bfc_check_length(uint64_t length, const char *at) {
    if (BFC_UNLIKELY(length > BFC_MAX_LENGTH)) bfc_fail("out of range: 2^31 elements or more", at);
}

/* The most bytes of elements that lie with their header. Fewer put the views to the test. */
#define BFC_SMALL_BYTES \
    (BFC_SANITIZING ? sizeof(bfc_value) : BFC_LARGEST_CLASS * BFC_GRAIN_BYTES - BFC_HEADER_BYTES)

static inline bool bfc_is_small(int layout, size_t count) {
    return (uint64_t)count * bfc_element_bytes(layout) <= BFC_SMALL_BYTES;
}

BFC_NOINLINE static bfc_sequence *bfc_new_large(int layout, size_t before, size_t capacity) {
    bfc_storage *store = bfc_new_store(layout, before, (uint64_t)before + capacity);
    bfc_view *view = bfc_new_view(store, layout, before, 0);
    bfc_make_tip(view);
    return &view->sequence;
}

static inline bfc_sequence *bfc_new_small(int layout, size_t capacity) {
    size_t bytes = BFC_HEADER_BYTES + capacity * bfc_element_bytes(layout);
    unsigned size_class = bfc_size_class(bytes);
    /* Only strings of bytes gain enough from the rounding to be worth a division. */
    if (size_class && layout == BFC_BYTES) {
        capacity = size_class * BFC_GRAIN_BYTES - BFC_HEADER_BYTES;
    }
    bfc_sequence *sequence = bfc_new_block(bytes);
    char *elements = (char *)sequence + BFC_HEADER_BYTES;
    *sequence = (bfc_sequence){
        elements, 1, 0, (uint32_t)capacity, (uint8_t)layout, (uint8_t)size_class, false};
    return sequence;
}

/* An empty sequence with room for at least `capacity` elements. */
static inline bfc_sequence *bfc_new_sequence(int layout, size_t capacity) {
    if (capacity == 0) capacity = 1;
    if (layout == BFC_PIECES) layout = BFC_VALUES;
    return bfc_is_small(layout, capacity) ? bfc_new_small(layout, capacity)
                                          : bfc_new_large(layout, 0, capacity);
}

/* The code at `index` of a string. */
static inline bfc_int bfc_code_at(const bfc_sequence *string, bfc_int index) {
    if (BFC_LIKELY(string->layout == BFC_BYTES)) return ((unsigned char *)string->elements)[index];
    return (bfc_int)((uint32_t *)string->elements)[index];
}

/* The element at `index` of a sequence whose layout is at most BFC_VALUES, borrowed. */
static inline bfc_value bfc_peek(const bfc_sequence *sequence, bfc_int index) {
    switch (sequence->layout) {
    case BFC_VALUES: return ((bfc_value *)sequence->elements)[index];
    case BFC_INTS: return bfc_int_value(((bfc_int *)sequence->elements)[index]);
    case BFC_FLOATS: return bfc_float_value(((double *)sequence->elements)[index]);
    default: return bfc_char_value(bfc_code_at(sequence, index));
    }
}

/* How many integers each element of such a layout has. */
static inline uint32_t bfc_tuple_length(int layout) { return (uint32_t)(layout - BFC_PAIRS + 2); }

/* An element that has no block of its own. The two bytes of a piece tell how far after them its
 * text starts, and how long that is. */
static inline bfc_value bfc_show(const bfc_sequence *sequence, bfc_int index,
                                 bfc_sequence *window) {
    const unsigned char *element = (unsigned char *)bfc_address(sequence, (size_t)index);
    if (sequence->layout == BFC_PIECES) {
        *window = (bfc_sequence)BFC_STATIC(BFC_BYTES, element[1], element + element[0]);
        return bfc_string_value(window);
    }
    *window = (bfc_sequence)BFC_STATIC(BFC_INTS, bfc_tuple_length(sequence->layout), element);
    return bfc_array_value(window);
}

/* An element of any sequence. It may be shown through `window`, and so must not be counted. */
static inline bfc_value bfc_look(const bfc_sequence *sequence, bfc_int index,
                                 bfc_sequence *window) {
    if (BFC_LIKELY(sequence->layout == BFC_VALUES)) return ((bfc_value *)sequence->elements)[index];
    return sequence->layout > BFC_VALUES ? bfc_show(sequence, index, window)
                                         : bfc_peek(sequence, index);
}

/* The same, until the end of the block. */
#define BFC_LEND_ELEMENT(sequence, index) bfc_look(sequence, index, &(bfc_sequence){0})

static bfc_value bfc_copy_shown(const bfc_sequence *sequence, bfc_int index) {
    bfc_sequence window;
    bfc_value copy = bfc_show(sequence, index, &window);
    copy.as.sequence = bfc_new_sequence(window.layout, window.length);
    copy.as.sequence->length = window.length;
    memcpy(copy.as.sequence->elements, window.elements,
           window.length * bfc_element_bytes(window.layout));
    return copy;
}

/* An element, with a reference of its own. */
static inline bfc_value bfc_element(const bfc_sequence *sequence, bfc_int index) {
    if (BFC_LIKELY(sequence->layout == BFC_VALUES))
        return bfc_retain(((bfc_value *)sequence->elements)[index]);
    return sequence->layout > BFC_VALUES ? bfc_copy_shown(sequence, index)
                                         : bfc_peek(sequence, index);
}

/* Stores an element, and its reference, in a free place of a sequence that has the layout for it.
 */
static inline void bfc_put_element(bfc_sequence *sequence, size_t index, bfc_value value) {
    switch (sequence->layout) {
    case BFC_BYTES:
        ((unsigned char *)sequence->elements)[index] = (unsigned char)value.as.integer;
        break;
    case BFC_CODES: ((uint32_t *)sequence->elements)[index] = (uint32_t)value.as.integer; break;
    case BFC_INTS: ((bfc_int *)sequence->elements)[index] = value.as.integer; break;
    case BFC_FLOATS: ((double *)sequence->elements)[index] = value.as.real; break;
    case BFC_VALUES: ((bfc_value *)sequence->elements)[index] = value; break;
    default:
        memcpy(bfc_address(sequence, index), value.as.sequence->elements,
               bfc_element_bytes(sequence->layout));
        bfc_release(value);
    }
}

static inline void bfc_add_element(bfc_sequence *sequence, bfc_value value) {
    bfc_put_element(sequence, sequence->length++, value);
}

/* Most runs are short, and a call would cost more than they do. */
static inline void bfc_copy_bytes(char *to, const char *from, size_t count) {
    if (count > 16) {
        memcpy(to, from, count);
    } else if (count >= 8) {
        memcpy(to, from, 8);
        memcpy(to + count - 8, from + count - 8, 8);
    } else if (count >= 4) {
        memcpy(to, from, 4);
        memcpy(to + count - 4, from + count - 4, 4);
    } else if (count > 0) {
        to[0] = from[0];
        to[count / 2] = from[count / 2];
        to[count - 1] = from[count - 1];
    }
}

static void bfc_add_each(bfc_sequence *sequence, const bfc_sequence *source, size_t start,
                         size_t count) {
    for (size_t i = start; i < start + count; i++)
        bfc_add_element(sequence, bfc_element(source, (bfc_int)i));
}

/* Adds copies of `count` elements of `source`, from `start` on. */
static inline void bfc_add_elements(bfc_sequence *sequence, const bfc_sequence *source,
                                    size_t start, size_t count) {
    if (sequence->layout != source->layout || source->layout == BFC_VALUES) {
        bfc_add_each(sequence, source, start, count);
        return;
    }
    char *end = bfc_address(sequence, sequence->length);
    sequence->length += (uint32_t)count;
    bfc_copy_bytes(end, bfc_address(source, start), count * bfc_element_bytes(source->layout));
}

static bfc_sequence *bfc_copy_part(const bfc_sequence *source, size_t start, size_t count) {
    bfc_sequence *part = bfc_new_sequence(source->layout, count);
    bfc_add_elements(part, source, start, count);
    return part;
}

/* If a view is its store's only one, gives up the elements that it does not show. */
static inline void bfc_trim_store(bfc_view *view) {
    bfc_storage *store = view->store;
    bfc_retire_tip(store);
    if (!bfc_is_only_view(view)) return;
    uint64_t low = store->low, high = store->high, end = bfc_view_end(view);
    store->low = view->start;
    store->high = end;
    if (view->sequence.layout != BFC_VALUES) return;
    const bfc_value *values = (bfc_value *)(store + 1);
    for (; low < view->start; low++) bfc_release(values[low]);
    for (; end < high; end++) bfc_release(values[end]);
}

/* Moves the elements of a trimmed store's only view to its start, with this much room after them.
 */
static void bfc_resize_store(bfc_view *view, size_t after) {
    bfc_storage *store = view->store;
    size_t length = view->sequence.length;
    uint64_t room = (uint64_t)length + after;
    if (view->start > 0) {
        memmove(store + 1, view->sequence.elements,
                length * bfc_element_bytes(view->sequence.layout));
        store->low = 0;
    }
    /* A queue that has only moved along keeps its room. */
    if (room > store->room || room < store->room / 2) {
        view->store = bfc_reallocate_dense(store, bfc_store_bytes(view->sequence.layout, room));
        view->store->room = room;
    }
    bfc_aim(view, 0, length);
    bfc_make_tip(view);
}

/* A view that may take `extra` more elements where it lies, or NULL. Takes over the reference. */
static bfc_sequence *bfc_grow_in_store(bfc_view *view, size_t extra, size_t spare) {
    bfc_trim_store(view);
    bfc_storage *store = view->store;
    bool is_unique = bfc_is_unique(&view->sequence);
    if (bfc_view_end(view) == store->high && store->high + extra <= store->room) {
        if (!is_unique) {
            view->sequence.references--;
            view = bfc_new_view(store, view->sequence.layout, view->start, view->sequence.length);
        }
        bfc_make_tip(view);
    } else if (is_unique && bfc_is_only_view(view)) {
        /* A queue is moved each time it has used up its room, so it gets more. */
        bfc_resize_store(view, extra + (view->start > 0 ? 2 * spare : spare));
    } else {
        return NULL;
    }
    return &view->sequence;
}

/* The room that a new short string gets beyond its length. */
enum { BFC_SPARE_BYTES = 12 };

/* What is added to once will be again, and half as much again keeps that linear. */
static inline size_t bfc_spare_room(size_t length) {
    return length < BFC_MAX_LENGTH / 2 ? length / 2 + 3 : 0;
}

BFC_NOINLINE static bfc_sequence *bfc_grow(bfc_sequence *old, int layout, size_t extra,
                                           const char *at) {
    bfc_check_length((uint64_t)old->length + extra, at);
    bool is_narrower = bfc_element_bytes(layout) <= bfc_element_bytes(old->layout);
    if (old->length == 0 && extra <= old->capacity && is_narrower && !old->is_view &&
        bfc_is_unique(old)) {
        old->layout = (uint8_t)layout;
        return old;
    }
    size_t length = old->length + extra, spare = bfc_spare_room(length);
    bfc_sequence *grown = old->is_view && old->layout == layout && old->length > 0
                              ? bfc_grow_in_store((bfc_view *)old, extra, spare)
                              : NULL;
    if (grown) return grown;
    if (length <= old->capacity && (old->length == 0 || bfc_is_unique(old))) {
        /* Its maker knew how many elements were to come. */
        spare = old->capacity - length;
    } else if (!bfc_is_unique(old) && bfc_is_small(layout, length)) {
        spare = layout == BFC_BYTES ? BFC_SPARE_BYTES : 3;
    }
    grown = bfc_new_sequence(layout, length + spare);
    bfc_add_elements(grown, old, 0, old->length);
    bfc_release_sequence(old);
    return grown;
}

/* Whether `extra` elements of this layout can be added as it is. */
static inline bool bfc_has_room(const bfc_sequence *sequence, int layout, size_t extra) {
    bool fits = extra == 1 ? sequence->length < sequence->capacity
                           : (uint64_t)sequence->length + extra <= sequence->capacity;
    return BFC_LIKELY(sequence->references == 1) && BFC_LIKELY(sequence->layout == layout) &&
           BFC_LIKELY(fits);
}

/* The sequence, ready to take `extra` more elements that need this layout. */
static inline bfc_sequence *bfc_reserve(bfc_sequence *sequence, int layout, size_t extra,
                                        const char *at) {
    if (layout == BFC_PIECES) layout = BFC_VALUES;
    if (sequence->length > 0 && sequence->layout != layout) {
        layout = layout <= BFC_CODES && sequence->layout <= BFC_CODES ? BFC_CODES : BFC_VALUES;
    }
    if (BFC_LIKELY(bfc_has_room(sequence, layout, extra))) return sequence;
    return bfc_grow(sequence, layout, extra, at);
}
