/* Memory for sequences. Small blocks are recycled by size, which is far quicker than malloc. */
#pragma once
#include "memory.h"
#include "platform/pages.h"
#include "platform/sanitizer.h"

/* A block of size class n has n grains. Class 0 comes from malloc. */
enum { BFC_GRAIN_BYTES = 16, BFC_LARGEST_CLASS = 16, BFC_CHUNK_BYTES = 1 << 16 };

/* For each class, a list linked through the first bytes of its blocks. */
static void *bfc_spare_blocks[BFC_LARGEST_CLASS + 1];

static inline unsigned bfc_size_class(size_t bytes) {
    if (BFC_SANITIZING || bytes > BFC_LARGEST_CLASS * BFC_GRAIN_BYTES) return 0;
    return (unsigned)((bytes + BFC_GRAIN_BYTES - 1) / BFC_GRAIN_BYTES);
}

/* As bfc_reallocate, for a block that is filled from one end. */
static void *bfc_reallocate_dense(void *block, size_t bytes) {
    block = bfc_reallocate(block, bytes, 1);
    if (bytes >= 2 * BFC_LARGE_PAGE_BYTES) bfc_os_prefer_large_pages(block, bytes);
    return block;
}

/* A block that has never been used. */
BFC_NOINLINE static void *bfc_carve_block(size_t bytes) {
    static char *next;
    static size_t left, taken;
    if (left < bytes) {
        left = taken < 2 * BFC_LARGE_PAGE_BYTES ? BFC_CHUNK_BYTES : 8 * BFC_LARGE_PAGE_BYTES;
        next = bfc_reallocate_dense(NULL, left);
        taken += left;
    }
    left -= bytes;
    next += bytes;
    return next - bytes;
}

static inline void *bfc_take_block(unsigned size_class) {
    void *block = bfc_spare_blocks[size_class];
    if (!block) return bfc_carve_block(size_class * BFC_GRAIN_BYTES);
    memcpy(&bfc_spare_blocks[size_class], block, sizeof block);
    return block;
}

static inline void *bfc_new_block(size_t bytes) {
    unsigned size_class = bfc_size_class(bytes);
    return size_class ? bfc_take_block(size_class) : bfc_reallocate(NULL, bytes, 1);
}

static inline void bfc_return_block(void *block, unsigned size_class) {
    if (size_class == 0) {
        free(block);
        return;
    }
    memcpy(block, &bfc_spare_blocks[size_class], sizeof block);
    bfc_spare_blocks[size_class] = block;
}
