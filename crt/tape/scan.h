/* Scans, such as [>] and [<<]. The padding of the tape ends them at the latest. */
#pragma once
#include "platform/vector.h"
#include "tape/cells.h"

/* The rest of a scan that has not ended within a few cells, by vectors if there are any. */
#if BFC_VECTOR_BITS
/* Bit n * BFC_TAPE_MASK_BITS of a mask stands for the cell n of a vector. */
enum { BFC_TAPE_MASK_BITS = BFC_VECTOR_BITS * sizeof(bfc_tape_cell) };
BFC_NOINLINE static bfc_tape_cell *bfc_tape_sweep(bfc_tape_cell *p, int step, uint64_t lanes) {
    for (;; p += step) {
        uint64_t zeros = bfc_zero_bytes(p);
        if (sizeof *p > 1) zeros &= zeros >> BFC_VECTOR_BITS;
        if (sizeof *p > 2) zeros &= zeros >> 2 * BFC_VECTOR_BITS;
        zeros &= lanes;
        if (!zeros) continue;
        return p + (step > 0 ? BFC_LOWEST_BIT(zeros) : BFC_HIGHEST_BIT(zeros)) / BFC_TAPE_MASK_BITS;
    }
}
static inline bfc_tape_cell *bfc_tape_scan_far(bfc_tape_cell *p, int stride) {
    int gaps = (int)(16 / sizeof *p - 1) / abs(stride);
    int spacing = abs(stride) * BFC_TAPE_MASK_BITS;
    /* The cells of a vector that the scan tests: a geometric series. */
    uint64_t last = (uint64_t)1 << gaps * spacing;
    uint64_t lanes = (last - 1) / (((uint64_t)1 << spacing) - 1) | last;
    return bfc_tape_sweep(stride < 0 ? p + gaps * stride : p, (gaps + 1) * stride, lanes);
}
#else
static inline bfc_tape_cell *bfc_tape_scan_far(bfc_tape_cell *p, int stride) {
    while (*p) p += stride;
    return p;
}
#endif

/* Most scans are short, and a vector load stalls on cells that were just stored. So a scan tries
 * a few cells one by one. */
static inline bfc_tape_cell *bfc_tape_scan(bfc_tape_cell *p, int stride) {
    if (!p[0]) return p;
    if (!p[stride]) return p + stride;
    if (!p[2 * stride]) return p + 2 * stride;
    if (!p[3 * stride]) return p + 3 * stride;
    return bfc_tape_scan_far(p + 4 * stride, stride);
}
