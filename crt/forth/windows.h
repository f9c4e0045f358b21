/* The return stack, and the windows through which a program reaches the stacks by address.
 * A word that is given such an address runs on a copy in
 * memory of the items that it may touch, which is then read back. */
#pragma once
#include "forth/catch.h"

static bfc_int bfc_forth_returns[BFC_FORTH_STACK_CELLS];

/* Takes items off the return stack and makes room for others. Gives the place of the first. */
static inline bfc_int *bfc_forth_return_items(int takes, int gives) {
    bfc_int first = bfc_forth_calls.return_depth - takes;
    if (takes > 0 && BFC_UNLIKELY(first < 0)) bfc_forth_throw(BFC_FORTH_RETURN_UNDERFLOW, NULL);
    if (BFC_UNLIKELY(first + gives > BFC_FORTH_STACK_CELLS))
        bfc_forth_throw(BFC_FORTH_RETURN_OVERFLOW, NULL);
    bfc_forth_calls.return_depth = first + gives;
    return bfc_forth_returns + first;
}

static inline bool bfc_forth_in_window(bfc_int address) {
    return address >= BFC_FORTH_SP && address < BFC_FORTH_FRAMES;
}

/* The item of a stack that is at this very address, or NULL. `depth` is the data stack's. */
static void *bfc_forth_item_at(bfc_int address, bfc_int depth) {
    if (!bfc_forth_in_window(address) || address % 8 != 0) return NULL;
    const struct {
        bfc_int distance, depth;
        void *floor;
    } views[] = {
        {BFC_FORTH_DATA_BASE - address, depth, bfc_floor},
        {BFC_FORTH_RETURN_BASE - address, bfc_forth_calls.return_depth, bfc_forth_returns},
        {BFC_FORTH_FLOAT_BASE - address, bfc_forth_fdepth(), bfc_float_floor},
        {address - BFC_FORTH_S0, depth, bfc_floor},
        {address - BFC_FORTH_R0, bfc_forth_calls.return_depth, bfc_forth_returns},
    };
    for (size_t index = 0; index < sizeof views / sizeof *views; index++) {
        bfc_int distance = views[index].distance;
        if (distance > 0 && distance <= 8 * views[index].depth) {
            return (char *)views[index].floor + distance - 8;
        }
    }
    return NULL;
}

/* Copies the items of so many cells to their addresses, or back from there. */
static void bfc_forth_mirror(bfc_int address, bfc_int cells, bfc_int depth, bool goes_back) {
    for (address &= -8; cells > 0 && bfc_forth_in_window(address); cells--, address += 8) {
        void *item = bfc_forth_item_at(address, depth);
        if (!item) continue;
        bfc_int cell = bfc_fetch(address, NULL);
        memcpy(goes_back ? item : &cell, goes_back ? &cell : item, sizeof cell);
        bfc_store(cell, address, NULL);
    }
}

/* The same for all that a word with these inputs may touch. A count follows its address, and may be
 * one of cells. */
static void bfc_forth_mirror_inputs(const bfc_int *inputs, int takes, bfc_int depth,
                                    bool goes_back) {
    for (bfc_int index = takes, count = 0; index-- > 0;) {
        if (bfc_forth_in_window(inputs[index])) {
            bfc_forth_mirror(inputs[index], count > 1 ? bfc_add(count, 1) : 2, depth, goes_back);
        } else {
            count = inputs[index];
        }
    }
}

static bool bfc_forth_is_pointer(bfc_int address) {
    return address == BFC_FORTH_SP || address == BFC_FORTH_RP || address == BFC_FORTH_IP;
}

static bfc_int bfc_forth_pointer(bfc_int pointer, bfc_int ip) {
    if (pointer == BFC_FORTH_SP) return BFC_FORTH_S0 + 8 * bfc_depth();
    return pointer == BFC_FORTH_RP ? BFC_FORTH_R0 + 8 * bfc_forth_calls.return_depth : ip;
}

/* Gives the instruction pointer as it is afterwards. */
static bfc_int bfc_forth_set_pointer(bfc_int pointer, bfc_int value, bfc_int ip) {
    if (pointer == BFC_FORTH_IP) return value;
    bool is_data = pointer == BFC_FORTH_SP;
    bfc_int offset = bfc_sub(value, is_data ? BFC_FORTH_S0 : BFC_FORTH_R0);
    if (offset < 0)
        bfc_forth_throw(is_data ? BFC_FORTH_STACK_UNDERFLOW : BFC_FORTH_RETURN_UNDERFLOW, NULL);
    if (offset / 8 > BFC_FORTH_STACK_CELLS)
        bfc_forth_throw(is_data ? BFC_FORTH_STACK_OVERFLOW : BFC_FORTH_RETURN_OVERFLOW, NULL);
    if (is_data) bfc_top = bfc_floor + offset / 8;
    if (!is_data) bfc_forth_calls.return_depth = offset / 8;
    return ip;
}
