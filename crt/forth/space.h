/* The linear memory of a Forth program. Cells are little-endian. Every address is checked, unless
 * the program is open to C: then one that lies elsewhere is taken for a pointer. */
#pragma once
#include "forth/throw.h"
#include "memory.h"
#include "platform/cells.h"
#include "platform/mapping.h"

/* How many bytes the memory starts with, and whether the heap may add to them. */
#ifndef BFC_FORTH_BYTES
#define BFC_FORTH_BYTES 0x5000000
#endif

#ifndef BFC_FORTH_GROWS
#define BFC_FORTH_GROWS 1
#endif

/* It has a cell more than its size, so that one test serves a number of any width. */
static unsigned char *bfc_forth_memory;

#if BFC_FORTH_GROWS
static uint64_t bfc_forth_size;
#else
static const uint64_t bfc_forth_size = BFC_FORTH_BYTES;
#endif

/* Takes an offset from the origin, which is what the caller has in a register. A range that starts
 * well fails where the memory ends. */
BFC_COLD static _Noreturn void bfc_forth_fail_address(uint64_t offset, const char *at) {
    if (offset < bfc_forth_size) offset = bfc_forth_size;
    char digits[BFC_DECIMAL_BYTES + 1] = "";
    strcpy(bfc_forth_detail.text,
           bfc_format_decimal((int64_t)(offset + BFC_FORTH_ORIGIN), digits + BFC_DECIMAL_BYTES));
    bfc_forth_detail.code = BFC_FORTH_INVALID_MEMORY;
    bfc_forth_throw(BFC_FORTH_INVALID_MEMORY, at);
}

#if BFC_FORTH_IS_OPEN
/* How far the memory can grow. */
static uint64_t bfc_forth_reserved;

/* Whether the memory had to go elsewhere than to its own addresses. */
static bool bfc_forth_is_displaced;

/* Marks a pointer into another library that has taken those addresses. */
#define BFC_FORTH_OTHER_MEMORY (INT64_C(1) << 62)

/* Where an address leads that does not fit the memory. */
BFC_TINY unsigned char *bfc_forth_outside(bfc_int address, const char *at) {
    uint64_t offset = (uint64_t)address - BFC_FORTH_ORIGIN;
    bool is_null = (uint64_t)address + BFC_OS_NULL_BYTES < 2 * BFC_OS_NULL_BYTES;
    if (BFC_UNLIKELY(is_null || offset < bfc_forth_reserved)) bfc_forth_fail_address(offset, at);
    return (unsigned char *)(uintptr_t)(address & ~BFC_FORTH_OTHER_MEMORY);
}
#endif

BFC_TINY unsigned char *bfc_forth_place(bfc_int address, const char *at) {
    uint64_t offset = (uint64_t)address - BFC_FORTH_ORIGIN;
    bool is_sure = BFC_IS_CONSTANT(offset < BFC_FORTH_BYTES) && offset < BFC_FORTH_BYTES;
#if BFC_FORTH_IS_OPEN
    if (!is_sure && offset >= bfc_forth_size) return bfc_forth_outside(address, at);
#else
    if (!is_sure && BFC_UNLIKELY(offset >= bfc_forth_size)) bfc_forth_fail_address(offset, at);
#endif
    return bfc_forth_memory + offset;
}

BFC_TINY bool bfc_forth_holds(bfc_int address, bfc_int count) {
    uint64_t offset = (uint64_t)address - BFC_FORTH_ORIGIN;
    return offset < bfc_forth_size && (uint64_t)count <= bfc_forth_size - offset;
}

/* The place of `count` bytes. Any address will do for none. */
BFC_TINY unsigned char *bfc_forth_range(bfc_int address, bfc_int count, const char *at) {
    if (count <= 0) return bfc_forth_memory;
#if BFC_FORTH_IS_OPEN
    if (!bfc_forth_holds(address, count)) return bfc_forth_outside(address, at);
#else
    if (BFC_UNLIKELY(!bfc_forth_holds(address, count)))
        bfc_forth_fail_address((uint64_t)address - BFC_FORTH_ORIGIN, at);
#endif
    return bfc_forth_memory + (address - BFC_FORTH_ORIGIN);
}

static inline size_t bfc_forth_count(bfc_int count) { return count > 0 ? (size_t)count : 0; }

BFC_TINY bfc_int bfc_fetch(bfc_int address, const char *at) {
    return (bfc_int)bfc_load_cell(bfc_forth_place(address, at));
}

BFC_TINY void bfc_store(bfc_int value, bfc_int address, const char *at) {
    bfc_store_cell(bfc_forth_place(address, at), (uint64_t)value);
}

static inline void bfc_add_store(bfc_int value, bfc_int address, const char *at) {
    bfc_store(bfc_add(bfc_fetch(address, at), value), address, at);
}

BFC_TINY bfc_int bfc_fetch_byte(bfc_int address, const char *at) {
    return *bfc_forth_place(address, at);
}

BFC_TINY void bfc_store_byte(bfc_int value, bfc_int address, const char *at) {
    *bfc_forth_place(address, at) = (unsigned char)value;
}

static inline bfc_int bfc_fetch_16(bfc_int address, const char *at) {
    return (bfc_int)bfc_load_little(bfc_forth_place(address, at), 2);
}

static inline void bfc_store_16(bfc_int value, bfc_int address, const char *at) {
    bfc_store_little(bfc_forth_place(address, at), 2, (uint64_t)value);
}

static inline bfc_int bfc_fetch_32(bfc_int address, const char *at) {
    return (bfc_int)bfc_load_little(bfc_forth_place(address, at), 4);
}

static inline void bfc_store_32(bfc_int value, bfc_int address, const char *at) {
    bfc_store_little(bfc_forth_place(address, at), 4, (uint64_t)value);
}

static inline void bfc_forth_fill(bfc_int address, bfc_int count, bfc_int byte, const char *at) {
    if (count > 0) memset(bfc_forth_range(address, count, at), (unsigned char)byte, (size_t)count);
}

static inline void bfc_forth_move(bfc_int from, bfc_int to, bfc_int count, const char *at) {
    if (count <= 0) return;
    memmove(bfc_forth_range(to, count, at), bfc_forth_range(from, count, at), (size_t)count);
}

/* Copies a byte at a time in the direction of `step`, so that an overlap repeats a pattern. */
static void bfc_forth_copy_in_turn(bfc_int from, bfc_int to, bfc_int count, int step,
                                   const char *at) {
    unsigned char *source = bfc_forth_range(from, count, at);
    unsigned char *target = bfc_forth_range(to, count, at);
    bfc_int lead = (target - source) * step;
    if (lead <= 0 || lead >= count) {
        memmove(target, source, bfc_forth_count(count));
        return;
    }
    for (bfc_int index = step > 0 ? 0 : count - 1; count-- > 0; index += step) {
        target[index] = source[index];
    }
}

static inline void bfc_forth_cmove(bfc_int from, bfc_int to, bfc_int count, const char *at) {
    bfc_forth_copy_in_turn(from, to, count, 1, at);
}

static inline void bfc_forth_cmove_down(bfc_int from, bfc_int to, bfc_int count, const char *at) {
    bfc_forth_copy_in_turn(from, to, count, -1, at);
}

static void bfc_forth_move_cells(bfc_int from, bfc_int to, bfc_int count, const char *at) {
    for (; count > 0; count--, from += 8, to += 8) bfc_store(bfc_fetch(from, at), to, at);
}

static inline bfc_int bfc_forth_compare(bfc_int first, bfc_int first_count, bfc_int second,
                                        bfc_int second_count, const char *at) {
    const unsigned char *a = bfc_forth_range(first, first_count, at);
    const unsigned char *b = bfc_forth_range(second, second_count, at);
    size_t a_size = bfc_forth_count(first_count), b_size = bfc_forth_count(second_count);
    if (a_size > 0 && b_size > 0 && *a != *b) return *a > *b ? 1 : -1;
    int order = memcmp(a, b, a_size < b_size ? a_size : b_size);
    return order != 0 ? (order > 0) - (order < 0) : (a_size > b_size) - (a_size < b_size);
}

/* Copies a string into `room` bytes of C's, cutting it if need be. */
static char *bfc_forth_c_string(bfc_int address, bfc_int count, char *text, size_t room,
                                const char *at) {
    const unsigned char *bytes = bfc_forth_range(address, count, at);
    size_t size = bfc_forth_count(count) < room ? bfc_forth_count(count) : room - 1;
    memcpy(text, bytes, size);
    text[size] = '\0';
    return text;
}

static void bfc_forth_set_detail(bfc_int address, bfc_int count, bfc_int code, const char *at) {
    bfc_forth_c_string(address, count, bfc_forth_detail.text, sizeof bfc_forth_detail.text, at);
    bfc_forth_detail.code = code;
}

/* Throws, with a text for the report. */
BFC_COLD static _Noreturn void bfc_forth_fail(bfc_int address, bfc_int count, bfc_int code,
                                              const char *at) {
    bfc_forth_set_detail(address, count, code, at);
    /* The compiler has found a mistake in the text that it reads, so that is the place to show. */
    if (!at) bfc_forth_position = NULL;
    bfc_forth_throw(code, at);
}

static _Noreturn void bfc_forth_mistake(bfc_int address, bfc_int count, bfc_int code) {
    bfc_forth_fail(address, count, code, NULL);
}

/* Looks in the list that `exception` makes, which the program may have damaged. */
static void bfc_forth_registered_message(bfc_int code) {
    bfc_int entry = bfc_fetch(BFC_FORTH_MESSAGES, NULL);
    for (int left = 1 << 20; left > 0 && bfc_forth_holds(entry, 32); left--) {
        bfc_int count = bfc_fetch(entry + 16, NULL), text = bfc_fetch(entry + 24, NULL);
        if (bfc_fetch(entry + 8, NULL) == code && bfc_forth_holds(text, count)) {
            bfc_forth_set_detail(text, count, code, NULL);
        }
        entry = bfc_fetch(entry, NULL);
    }
}
