/* The stack in memory, for the values that the optimiser could not keep in locals. */
#pragma once
#include "memory.h"
#include "stack/integer.h"
#include "value/value.h"

#ifndef BFC_TAGGED_STACK
#define BFC_TAGGED_STACK 1
#endif

/* Whether the language provides the memory, and with it the addresses of the items. */
#ifndef BFC_OWN_STACKS
#define BFC_OWN_STACKS 0
#endif

#if BFC_TAGGED_STACK
typedef bfc_value bfc_item;
#else
typedef bfc_int bfc_item;
#endif

/* The current stack runs from the floor up to just below the top. */
static bfc_item *bfc_top, *bfc_floor;

static bfc_item *bfc_ceiling;

/* Address space, not memory: a page costs nothing until an item reaches it. */
enum { BFC_STACK_ITEMS = 1 << 24 };

static void bfc_start_stack(void) {
    size_t count = bfc_os_reservation(BFC_STACK_ITEMS, BFC_STACK_ITEMS / 15);
    while (!(bfc_floor = malloc(count * sizeof *bfc_floor))) {
        if ((count /= 2) < 1024) bfc_fail_memory();
    }
    bfc_top = bfc_floor;
    bfc_ceiling = bfc_floor + count;
}

/* ( -- n ) */
static inline bfc_int bfc_depth(void) { return (bfc_int)(bfc_top - bfc_floor); }

/* ( -- x ) */
BFC_TINY void bfc_push(bfc_item item, const char *at) {
    if (BFC_UNLIKELY(bfc_top >= bfc_ceiling)) bfc_raise(BFC_OVERFLOW, at);
    *bfc_top++ = item;
}

/* ( x -- ) from a stack that is known to hold an item. */
BFC_TINY bfc_item bfc_take(void) { return *--bfc_top; }

/* ( x -- ) */
BFC_TINY bfc_item bfc_pop(const char *at) {
    if (BFC_UNLIKELY(bfc_top <= bfc_floor)) bfc_raise(BFC_UNDERFLOW, at);
    return *--bfc_top;
}

enum { BFC_BORROWED_ITEMS = 32 };

/* ( x -- ) even from a stack that is a few items short. Whatever uses those finds it below its
 * floor, and fails then. The language that borrows leaves room there. */
static inline bfc_item bfc_borrow(const char *at) {
    if (BFC_UNLIKELY(bfc_top <= bfc_floor - BFC_BORROWED_ITEMS)) bfc_raise(BFC_UNDERFLOW, at);
    return *--bfc_top;
}

static inline bfc_item bfc_copy_item(bfc_item item) {
#if BFC_TAGGED_STACK
    return bfc_retain(item);
#else
    return item;
#endif
}

/* ( ... -- ) */
static inline void bfc_clear(void) {
#if BFC_TAGGED_STACK
    while (bfc_top > bfc_floor) bfc_release(*--bfc_top);
#else
    bfc_top = bfc_floor;
#endif
}

/* Whether there is an item `index` below the top. After a borrow, that may lie below the floor. */
static inline bool bfc_reaches(int64_t index) {
    int64_t depth = bfc_top - bfc_floor;
    return (uint64_t)index < (uint64_t)(depth > 0 ? depth : 0);
}

BFC_COLD static _Noreturn void bfc_fail_index(bfc_int index, const char *at) {
    if (bfc_fault_handler) bfc_fault_handler(BFC_UNDERFLOW, at);
    bfc_fail_showing(index < 0 ? "out of range: the index is %"
                               : "stack underflow: there is no item % below the top",
                     index, 0, at);
}

/* A copy of the item `index` below the top, where the last `count` of x, y, z lie on top. */
static inline bfc_item bfc_pick_below(int count, bfc_item x, bfc_item y, bfc_item z, bfc_int index,
                                      const char *at) {
    int64_t in_memory = (int64_t)((uint64_t)index - (uint64_t)count);
    if (BFC_LIKELY(bfc_reaches(in_memory))) return bfc_copy_item(bfc_top[-1 - in_memory]);
    if (index < 0 || index >= count) bfc_fail_index(index, at);
    return bfc_copy_item(index == 0 ? z : index == 1 ? y : x);
}

static inline bfc_item bfc_pick(bfc_int index, const char *at) {
    if (BFC_UNLIKELY(!bfc_reaches(index))) bfc_fail_index(index, at);
    return bfc_copy_item(bfc_top[-1 - (int64_t)index]);
}

static inline bfc_item bfc_pick_1(bfc_item z, bfc_int index, const char *at) {
    return bfc_pick_below(1, z, z, z, index, at);
}

static inline bfc_item bfc_pick_2(bfc_item y, bfc_item z, bfc_int index, const char *at) {
    return bfc_pick_below(2, y, y, z, index, at);
}

static inline bfc_item bfc_pick_3(bfc_item x, bfc_item y, bfc_item z, bfc_int index,
                                  const char *at) {
    return bfc_pick_below(3, x, y, z, index, at);
}
