/* Taking an item out of the stack, and putting one into it. The shorter side moves, so a stack
 * serves as a queue. */
#pragma once
#include "stack/stack.h"

/* How many places below the floor are free. */
static size_t bfc_gap;

/* Moves the current stack, so that the gap below it has this size. */
static void bfc_set_gap(size_t gap) {
    bfc_item *floor = bfc_floor - bfc_gap + gap;
    memmove(floor, bfc_floor, (size_t)bfc_depth() * sizeof *floor);
    bfc_top = floor + bfc_depth();
    bfc_floor = floor;
    bfc_gap = gap;
}

/* A few items are moved at no greater cost than that of choosing. */
static inline bool bfc_is_near_floor(bfc_int index) {
    return BFC_UNLIKELY(index > 64) && index > bfc_depth() / 2;
}

BFC_NOINLINE static bfc_item bfc_roll_from_floor(bfc_item *place) {
    bfc_item item = *place;
    if (place > bfc_floor)
        memmove(bfc_floor + 1, bfc_floor, (size_t)(place - bfc_floor) * sizeof item);
    bfc_floor++;
    if (++bfc_gap > (size_t)bfc_depth() / 4) bfc_set_gap(0);
    return item;
}

/* Takes out the item `index` below the top. */
static inline bfc_item bfc_roll(bfc_int index, const char *at) {
    if (!bfc_reaches(index)) bfc_fail_index(index, at);
#if BFC_OWN_STACKS == 0
    if (bfc_is_near_floor(index)) return bfc_roll_from_floor(bfc_top - 1 - index);
#endif
    bfc_item *place = --bfc_top - index, item = *place;
    memmove(place, place + 1, (size_t)index * sizeof item);
    return item;
}

/* Inserts an item under the top `count`. */
static inline void bfc_put(bfc_item item, bfc_int count, const char *at) {
    bfc_push(item, at);
    if (!bfc_reaches(count)) bfc_fail_index(count, at);
    if (bfc_is_near_floor(count) && (bfc_gap > 0 || bfc_ceiling - bfc_top > bfc_depth() / 8)) {
        if (bfc_gap == 0) bfc_set_gap((size_t)bfc_depth() / 8);
        size_t below = (size_t)(--bfc_top - count - bfc_floor);
        memmove(bfc_floor - 1, bfc_floor, below * sizeof item);
        bfc_gap--;
        (--bfc_floor)[below] = item;
        return;
    }
    bfc_item *place = bfc_top - 1 - count;
    memmove(place + 1, place, (size_t)count * sizeof item);
    *place = item;
}
