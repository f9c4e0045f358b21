/* Scans, such as [>] and [<<]. The padding of the tape ends them at the latest. */
#pragma once
#include "platform/vector.h"
#include "tape/cells.h"

#if BFC_VECTOR_BITS
enum {
    BFC_TAPE_VECTOR_CELLS = 16 / sizeof(bfc_tape_cell),
    BFC_TAPE_MASK_BITS = BFC_VECTOR_BITS * sizeof(bfc_tape_cell)
};
/* A mask whose bit n * BFC_TAPE_MASK_BITS is set if p[n] is zero. */
static inline uint64_t bfc_tape_zeros(const bfc_tape_cell *p) {
    uint64_t zeros = bfc_zero_bytes(p);
    if (sizeof *p > 1) zeros &= zeros >> BFC_VECTOR_BITS;
    if (sizeof *p > 2) zeros &= zeros >> 2 * BFC_VECTOR_BITS;
    return zeros;
}
/* How many cells of a vector a scan tests. */
static inline int bfc_tape_lane_count(int stride) {
    return (BFC_TAPE_VECTOR_CELLS + stride - 1) / stride;
}
/* Their bits in such a mask, as a geometric series. */
static inline uint64_t bfc_tape_lanes(int stride) {
    int spacing = stride * BFC_TAPE_MASK_BITS, last = (bfc_tape_lane_count(stride) - 1) * spacing;
    return (((uint64_t)1 << last) - 1) / (((uint64_t)1 << spacing) - 1) | (uint64_t)1 << last;
}
#endif

/* Most scans are short, and a vector load stalls on cells that were just stored. So a scan tries
 * a few cells one by one. */
enum { BFC_TAPE_SINGLE_STEPS = 4 };

static inline bfc_tape_cell *bfc_tape_scan_right(bfc_tape_cell *p, int stride) {
#if BFC_VECTOR_BITS
    for (int step = 0; step < BFC_TAPE_SINGLE_STEPS; step++, p += stride) {
        if (!*p) return p;
    }
    for (;; p += bfc_tape_lane_count(stride) * stride) {
        uint64_t zeros = bfc_tape_zeros(p) & bfc_tape_lanes(stride);
        if (zeros) return p + BFC_LOWEST_BIT(zeros) / BFC_TAPE_MASK_BITS;
    }
#else
    while (*p) p += stride;
    return p;
#endif
}

static inline bfc_tape_cell *bfc_tape_scan_left(bfc_tape_cell *p, int stride) {
#if BFC_VECTOR_BITS
    for (int step = 0; step < BFC_TAPE_SINGLE_STEPS; step++, p -= stride) {
        if (!*p) return p;
    }
    int count = bfc_tape_lane_count(stride);
    for (p -= (count - 1) * stride;; p -= count * stride) {
        uint64_t zeros = bfc_tape_zeros(p) & bfc_tape_lanes(stride);
        if (zeros) return p + BFC_HIGHEST_BIT(zeros) / BFC_TAPE_MASK_BITS;
    }
#else
    while (*p) p -= stride;
    return p;
#endif
}
