/* Scans, such as [>] and [<<], which the padding of the tape ends at the latest, and searches for a
 * mark, such as [->+]. */
#pragma once
#include "platform/vector.h"
#include "tape/cells.h"

#if BFC_VECTOR_BITS
/* Bit n * BFC_TAPE_MASK_BITS of a mask stands for the cell n of a vector. */
enum { BFC_TAPE_MASK_BITS = BFC_VECTOR_BITS * sizeof(bfc_tape_cell) };

/* How a scan goes by vectors: where one starts from the pointer, how far apart they lie, and which
 * of their cells it tests. */
typedef struct {
    int16_t start, step;
    uint64_t lanes;
} bfc_tape_comb;

static inline bfc_tape_comb bfc_tape_comb_of(int stride) {
    int gaps = (int)(16 / sizeof(bfc_tape_cell) - 1) / abs(stride);
    int spacing = abs(stride) * BFC_TAPE_MASK_BITS;
    /* The lanes are a geometric series. */
    uint64_t last = (uint64_t)1 << gaps * spacing;
    uint64_t lanes = (last - 1) / (((uint64_t)1 << spacing) - 1) | last;
    return (bfc_tape_comb){(int16_t)(stride < 0 ? gaps * stride : 0),
                           (int16_t)((gaps + 1) * stride), lanes};
}

static inline bfc_vector bfc_tape_matches(const bfc_tape_cell *p, bfc_tape_cell value) {
    bfc_tape_cell cells __attribute__((vector_size(16)));
    memcpy(&cells, p, sizeof cells);
    return (bfc_vector)(cells == value);
}

/* The cell of a vector at which a scan meets the first of its matches. */
static inline bfc_tape_cell *bfc_tape_first(bfc_tape_cell *p, intptr_t step, uint64_t matches) {
    return p + (step > 0 ? BFC_LOWEST_BIT(matches) : BFC_HIGHEST_BIT(matches)) / BFC_TAPE_MASK_BITS;
}
#endif

/* The rest of a scan that has not ended within a few cells. */
#if BFC_VECTOR_BITS
BFC_NOINLINE static bfc_tape_cell *bfc_tape_sweep(bfc_tape_cell *p, intptr_t step, uint64_t lanes) {
    uint64_t zeros = bfc_vector_mask(bfc_tape_matches(p, 0)) & lanes;
    if (zeros) return bfc_tape_first(p, step, zeros);
    /* A long scan tests four vectors at once, and then finds the one that ended it. */
    for (p += step;; p += 4 * step) {
        bfc_vector any = bfc_tape_matches(p, 0) | bfc_tape_matches(p + step, 0);
        any |= bfc_tape_matches(p + 2 * step, 0) | bfc_tape_matches(p + 3 * step, 0);
        if (bfc_vector_mask(any) & lanes) break;
    }
    while (!(zeros = bfc_vector_mask(bfc_tape_matches(p, 0)) & lanes)) p += step;
    return bfc_tape_first(p, step, zeros);
}
static inline bfc_tape_cell *bfc_tape_scan_far(bfc_tape_cell *p, int stride) {
    bfc_tape_comb comb = bfc_tape_comb_of(stride);
    return bfc_tape_sweep(p + comb.start, comb.step, comb.lanes);
}
#else
static inline bfc_tape_cell *bfc_tape_scan_far(bfc_tape_cell *p, int stride) {
    while (*p) p += stride;
    return p;
}
#endif

/* Most scans are short, and a vector load stalls on cells that were just stored. So a scan tries
 * some cells one by one. */
BFC_TAPE_INLINE bfc_tape_cell *bfc_tape_scan(bfc_tape_cell *p, int stride) {
    if (!p[0]) return p;
    if (!p[stride]) return p + stride;
    if (!p[2 * stride]) return p + 2 * stride;
    if (!p[3 * stride]) return p + 3 * stride;
    if (!p[4 * stride]) return p + 4 * stride;
    if (!p[5 * stride]) return p + 5 * stride;
    if (!p[6 * stride]) return p + 6 * stride;
    if (!p[7 * stride]) return p + 7 * stride;
    return bfc_tape_scan_far(p + 8 * stride, stride);
}

/* Fails if the pointer has gone beyond the edge that it was heading for. */
static inline void bfc_tape_check_ahead(const bfc_tape_cell *p, int stride, const char *at) {
    bfc_tape_check_left_if(stride < 0, p, 0, at);
    bfc_tape_check_right_if(stride > 0, p, 0, at);
}

/* The rest of a search that has not ended within a few cells. The padding holds no mark. */
#if BFC_VECTOR_BITS
static inline bfc_tape_cell *bfc_tape_find_far(bfc_tape_cell *p, int stride, bfc_tape_cell mark,
                                               const char *at) {
    for (bfc_tape_comb comb = bfc_tape_comb_of(stride);; p += comb.step) {
        bfc_tape_check_ahead(p, stride, at);
        uint64_t marks = bfc_vector_mask(bfc_tape_matches(p + comb.start, mark)) & comb.lanes;
        if (marks) return bfc_tape_first(p + comb.start, stride, marks);
    }
}
#else
static inline bfc_tape_cell *bfc_tape_find_far(bfc_tape_cell *p, int stride, bfc_tape_cell mark,
                                               const char *at) {
    for (; *p != mark; p += stride) bfc_tape_check_ahead(p, stride, at);
    return p;
}
#endif

/* [->+] leaves each cell that it passes as it was, and clears the first that holds the mark -1. */
BFC_NOINLINE static bfc_tape_cell *bfc_tape_find(bfc_tape_cell *p, int stride, bfc_tape_cell mark,
                                                 const char *at) {
    if (!*p) return p;
    *p += mark;
    for (int tried = 0; *(p += stride) != mark;) {
        if (++tried == 4) {
            p = bfc_tape_find_far(p + stride, stride, mark, at);
            break;
        }
    }
    *p = 0;
    return p;
}
