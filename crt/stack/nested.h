/* Stacks opened on top of the current one. Each is a stretch of the same memory. */
#pragma once
#include "stack/roll.h"

enum { BFC_MAX_OPEN_STACKS = 1 << 20 };

/* The stacks below the current one. */
static struct {
    struct bfc_lower_stack {
        bfc_item *floor;
        size_t gap;
    } * stacks;
    size_t count, capacity;
} bfc_lower_stacks;

BFC_COLD static void bfc_grow_lower_stacks(const char *at) {
    size_t capacity = bfc_lower_stacks.capacity ? 2 * bfc_lower_stacks.capacity : 64;
    if (capacity > BFC_MAX_OPEN_STACKS) bfc_fail("stack overflow: too many stacks are open", at);
    bfc_lower_stacks.stacks =
        bfc_reallocate(bfc_lower_stacks.stacks, capacity, sizeof *bfc_lower_stacks.stacks);
    bfc_lower_stacks.capacity = capacity;
}

/* Makes the top `count` items a stack of their own. */
static inline void bfc_open_stack(bfc_int count, const char *at) {
    if (count > bfc_depth()) bfc_raise(BFC_UNDERFLOW, at);
    if (bfc_lower_stacks.count == bfc_lower_stacks.capacity) bfc_grow_lower_stacks(at);
    bfc_lower_stacks.stacks[bfc_lower_stacks.count++] =
        (struct bfc_lower_stack){bfc_floor, bfc_gap};
    bfc_gap = 0;
    bfc_floor = bfc_top - (count > 0 ? count : 0);
}

/* Leaves the items of the current stack on top of the one below. */
static inline void bfc_close_stack(const char *at) {
    if (bfc_lower_stacks.count == 0) bfc_fail("unmatched `)`: this is the bottom stack", at);
    if (BFC_UNLIKELY(bfc_gap > 0)) bfc_set_gap(0);
    struct bfc_lower_stack lower = bfc_lower_stacks.stacks[--bfc_lower_stacks.count];
    bfc_floor = lower.floor;
    bfc_gap = lower.gap;
}

/* A copy of the item `index` above the floor. */
static inline bfc_item bfc_item_or_zero(bfc_int index) {
#if BFC_TAGGED_STACK
    return index < bfc_depth() ? bfc_retain(bfc_floor[index]) : bfc_int_value(0);
#else
    return index < bfc_depth() ? bfc_floor[index] : 0;
#endif
}
