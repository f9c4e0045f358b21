/* Gets a Forth program's memory from the system, and more of it for the heap. */
#pragma once
#include "forth/space.h"

#if BFC_FORTH_IS_OPEN
/* Sets as much address space aside as the memory may need, or else as much as there is. */
static unsigned char *bfc_forth_reserve_at(uintptr_t wanted) {
    const uint64_t least = BFC_FORTH_BYTES + 8;
#if BFC_FORTH_GROWS
    bfc_forth_reserved = bfc_os_reservation(SIZE_MAX / 8, 2 * least);
    if (bfc_forth_reserved > BFC_FORTH_SPAN) bfc_forth_reserved = BFC_FORTH_SPAN;
#endif
    for (;; bfc_forth_reserved /= 2) {
        if (bfc_forth_reserved < least) bfc_forth_reserved = least;
        void *memory = bfc_os_reserve(wanted, (size_t)bfc_forth_reserved);
        if (memory || bfc_forth_reserved == least) return memory;
    }
}

/* Where the memory can lie at its own addresses, those are pointers wherever C finds them. */
static unsigned char *bfc_forth_fixed_memory(void) {
    void *memory = sizeof memory == 8 ? bfc_forth_reserve_at((uintptr_t)BFC_FORTH_ORIGIN) : NULL;
    bfc_forth_is_displaced = !memory;
    if (!memory) memory = bfc_forth_reserve_at(0);
    if (!memory || !bfc_os_commit(memory, BFC_FORTH_BYTES + 8)) bfc_fail_memory();
    return memory;
}
#endif

static void bfc_forth_make_memory(void) {
#if BFC_FORTH_IS_OPEN
    bfc_forth_memory = bfc_forth_fixed_memory();
#else
    bfc_forth_memory = bfc_allocate_zeroed(BFC_FORTH_BYTES + 8, 1);
#endif
#if BFC_FORTH_GROWS
    bfc_forth_size = BFC_FORTH_BYTES;
#endif
}

#if BFC_FORTH_GROWS
/* The memory with so many bytes, or NULL. */
static unsigned char *bfc_forth_resized(size_t bytes) {
#if BFC_FORTH_IS_OPEN
    bool fits = bytes <= bfc_forth_reserved && bfc_os_commit(bfc_forth_memory, bytes);
    return fits ? bfc_forth_memory : NULL;
#else
    return realloc(bfc_forth_memory, bytes);
#endif
}

/* Grows by half at a time if it can: untouched pages cost nothing, and moving may. */
BFC_COLD static bool bfc_forth_grow(uint64_t needed) {
    for (uint64_t spare = needed / 2; needed < SIZE_MAX / 4; spare /= 16) {
        bfc_hold_signals();
        unsigned char *memory = bfc_forth_resized((size_t)(needed + spare) + 8);
        if (memory) {
            bfc_forth_memory = memory;
            bfc_forth_size = needed + spare;
        }
        bfc_release_signals();
        if (memory || spare == 0) return memory != NULL;
    }
    return false;
}

/* Makes the addresses below `end` valid, and says whether it could. */
static inline bfc_int bfc_forth_reserve(bfc_int end) {
    uint64_t needed = (uint64_t)end - BFC_FORTH_ORIGIN;
    return bfc_flag(needed <= bfc_forth_size || bfc_forth_grow(needed));
}
#endif
