/* The return stack, and the windows through which a program reaches the stacks by address.
 * Unless it fetches or stores one item, a word that is given such an address runs on a copy in
 * memory, which is then read back. */
#pragma once
#include "forth/catch.h"

static bfc_int bfc_forth_returns[BFC_FORTH_STACK_CELLS];

/* Takes items off the return stack and makes room for others. Gives the place of the first. */
static inline bfc_int *bfc_forth_return_items(int takes, int gives) {
    bfc_int first = bfc_forth_engine.return_depth - takes;
    if (takes > 0 && BFC_UNLIKELY(first < 0)) bfc_forth_throw(-6, NULL);
    if (BFC_UNLIKELY(first + gives > BFC_FORTH_STACK_CELLS)) bfc_forth_throw(-5, NULL);
    bfc_forth_engine.return_depth = first + gives;
    return bfc_forth_returns + first;
}

static inline bool bfc_forth_in_window(bfc_int address) {
    return address >= BFC_FORTH_SP && address < BFC_FORTH_FRAMES;
}

/* The item of either stack that is at this very address, or NULL. */
static bfc_int *bfc_forth_item_at(bfc_int address, bfc_int depth) {
    if (!bfc_forth_in_window(address) || address % 8 != 0) return NULL;
    bfc_int index = (address - BFC_FORTH_S0) / 8 - 1;
    if (index >= 0 && index < depth) return bfc_floor + index;
    index = (address - BFC_FORTH_R0) / 8 - 1;
    return index >= 0 && index < bfc_forth_engine.return_depth ? bfc_forth_returns + index : NULL;
}

static void bfc_forth_copy_stacks_out(bfc_int depth) {
    for (bfc_int index = 0; index < depth; index++) {
        bfc_store(bfc_floor[index], BFC_FORTH_S0 + 8 + 8 * index, NULL);
    }
    for (bfc_int index = 0; index < bfc_forth_engine.return_depth; index++) {
        bfc_store(bfc_forth_returns[index], BFC_FORTH_R0 + 8 + 8 * index, NULL);
    }
}

static void bfc_forth_copy_stacks_back(bfc_int depth) {
    for (bfc_int index = 0; index < depth; index++) {
        bfc_floor[index] = bfc_fetch(BFC_FORTH_S0 + 8 + 8 * index, NULL);
    }
    for (bfc_int index = 0; index < bfc_forth_engine.return_depth; index++) {
        bfc_forth_returns[index] = bfc_fetch(BFC_FORTH_R0 + 8 + 8 * index, NULL);
    }
}

static bool bfc_forth_is_pointer(bfc_int address) {
    return address == BFC_FORTH_SP || address == BFC_FORTH_RP || address == BFC_FORTH_IP;
}

static bfc_int bfc_forth_pointer(bfc_int pointer, bfc_int ip) {
    if (pointer == BFC_FORTH_SP) return BFC_FORTH_S0 + 8 * bfc_depth();
    return pointer == BFC_FORTH_RP ? BFC_FORTH_R0 + 8 * bfc_forth_engine.return_depth : ip;
}

/* Gives the instruction pointer as it is afterwards. */
static bfc_int bfc_forth_set_pointer(bfc_int pointer, bfc_int value, bfc_int ip) {
    if (pointer == BFC_FORTH_IP) return value;
    bool is_data = pointer == BFC_FORTH_SP;
    bfc_int offset = bfc_sub(value, is_data ? BFC_FORTH_S0 : BFC_FORTH_R0);
    if (offset < 0) bfc_forth_throw(is_data ? -4 : -6, NULL);
    if (offset / 8 > BFC_FORTH_STACK_CELLS) bfc_forth_throw(is_data ? -3 : -5, NULL);
    if (is_data) bfc_top = bfc_floor + offset / 8;
    if (!is_data) bfc_forth_engine.return_depth = offset / 8;
    return ip;
}
