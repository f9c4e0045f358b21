/* What passes between Forth and C: addresses, strings, and calls back into Forth. */
#pragma once
#include "forth/catch.h"
#include "platform/foreign.h"
#include "stack/library.h"

/* The engine's share of a declaration, and of a word that the build has made no C for. */
static inline void bfc_forth_declare(bfc_int text, bfc_int count, bfc_int subject, bfc_int key) {
    (void)(text | count | subject | key);
}

static void bfc_forth_unseen_c(bfc_int key) {
    (void)key, bfc_forth_throw(BFC_FORTH_UNSEEN_C, NULL);
}

#if BFC_FORTH_IS_OPEN
/* A cell as C must see it, if it is an address. These four change nothing unless the memory is
 * displaced. */
static inline bfc_int bfc_forth_outward(bfc_int cell) {
    if (BFC_LIKELY(!bfc_forth_is_displaced)) return cell;
    uint64_t offset = (uint64_t)cell - BFC_FORTH_ORIGIN;
    if (offset <= bfc_forth_size) return (bfc_int)((uintptr_t)bfc_forth_memory + offset);
    return offset - BFC_FORTH_OTHER_MEMORY < BFC_FORTH_SPAN ? cell - BFC_FORTH_OTHER_MEMORY : cell;
}

static inline bfc_int bfc_forth_inward(bfc_int cell) {
    if (BFC_LIKELY(!bfc_forth_is_displaced)) return cell;
    return (uint64_t)cell - BFC_FORTH_ORIGIN < BFC_FORTH_SPAN ? cell + BFC_FORTH_OTHER_MEMORY
                                                              : cell;
}

static inline void *bfc_forth_to_c(bfc_int address) {
    return (void *)(uintptr_t)bfc_forth_outward(address);
}

static inline bfc_int bfc_forth_from_c(intptr_t pointer) {
    if (BFC_LIKELY(!bfc_forth_is_displaced)) return pointer;
    uint64_t offset = (uintptr_t)pointer - (uintptr_t)bfc_forth_memory;
    return offset <= bfc_forth_size ? BFC_FORTH_ORIGIN + (bfc_int)offset
                                    : bfc_forth_inward(pointer);
}

/* For an address that is followed at once, and so must not be null. */
static inline intptr_t bfc_forth_checked_to_c(bfc_int address, const char *at) {
    return (intptr_t)bfc_forth_place(address, at);
}

/* A copy that ends with a NUL, and lasts until sixteen more are made. At address 0 there is no
 * string, and the count is passed in its place. */
static char *bfc_forth_string_to_c(bfc_int address, bfc_int count, const char *at) {
    static char *copies[16];
    static unsigned made;
    if (address == 0) return (char *)(uintptr_t)count;
    (void)bfc_forth_range(address, count, at);
    char **copy = &copies[made++ % 16];
    *copy = bfc_reallocate(*copy, bfc_forth_count(count) + 1, 1);
    return bfc_forth_c_string(address, count, *copy, bfc_forth_count(count) + 1, at);
}

static inline void bfc_forth_string_from_c(intptr_t text, bfc_int *address, bfc_int *count) {
    *address = bfc_forth_from_c(text);
    *count = text ? (bfc_int)strlen((const char *)text) : 0;
}

static inline void bfc_forth_double_from_c(long long number, bfc_int *low, bfc_int *high) {
    *low = number;
    *high = number < 0 ? -1 : 0;
}

static inline void bfc_forth_unsigned_from_c(unsigned long long number, bfc_int *low,
                                             bfc_int *high) {
    *low = (bfc_int)number;
    *high = 0;
}

/* The callbacks of one type. Each has a C function of its own, which knows its place here. */
typedef struct {
    int takes, gives, floats_taken, floats_given;
    const char *at;
    size_t room, count;
    bfc_int *tokens;
} bfc_forth_callbacks;

/* The place of the callback that runs a token. */
static size_t bfc_forth_add_callback(bfc_forth_callbacks *callbacks, bfc_int xt, const char *at) {
    size_t place = 0;
    while (place < callbacks->count && callbacks->tokens[place] != xt) place++;
    if (place == callbacks->room) bfc_forth_throw(BFC_FORTH_TOO_MANY_CALLBACKS, at);
    callbacks->tokens[place] = xt;
    callbacks->count += place == callbacks->count;
    return place;
}

/* Runs a callback on empty stacks above those of its caller. Its results replace its arguments. */
static void bfc_forth_run_callback(const bfc_forth_callbacks *callbacks, size_t place,
                                   bfc_int *cells, double *floats) {
    const char *at = callbacks->at;
    bfc_int *const top = bfc_top, *const bottom = bfc_floor;
    double *const float_top = bfc_float_top, *const float_bottom = bfc_float_floor;
    if (top > bottom) bfc_floor = top;
    if (float_top > float_bottom) bfc_float_floor = float_top;
    bfc_top = bfc_floor;
    bfc_float_top = bfc_float_floor;
    for (int index = 0; index < callbacks->takes; index++) bfc_push(cells[index], at);
    for (int index = 0; index < callbacks->floats_taken; index++) bfc_float_push(floats[index], at);
    bfc_forth_run_token(callbacks->tokens[place], at);
    for (int index = callbacks->gives; index-- > 0;) cells[index] = bfc_pop(at);
    for (int index = callbacks->floats_given; index-- > 0;) floats[index] = bfc_float_pop(at);
    bfc_top = top;
    bfc_floor = bottom;
    bfc_float_top = float_top;
    bfc_float_floor = float_bottom;
}

#if BFC_LIBRARY
/* The host may call back between its calls of the library. An error then gives it zeros. */
static void bfc_forth_call_back(const bfc_forth_callbacks *callbacks, size_t place, bfc_int *cells,
                                double *floats) {
    if (bfc_library_state != BFC_IDLE) {
        bfc_forth_run_callback(callbacks, place, cells, floats);
    } else if (bfc_enter_library()) {
        bfc_watch_stack();
        if (BFC_MARK_PLACE(bfc_host) == 0) {
            bfc_forth_run_callback(callbacks, place, cells, floats);
        } else {
            cells[0] = cells[1] = 0;
            floats[0] = 0;
        }
        (void)bfc_recover();
    }
}
#else
#define bfc_forth_call_back bfc_forth_run_callback
#endif
#endif
