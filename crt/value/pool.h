/* Memory for sequences. Small blocks are recycled by size, which is far quicker than malloc. */
#pragma once
#include "memory.h"
#include "platform/sanitizer.h"

/* A block of size class n has n grains. Class 0 comes from malloc. */
enum { BFC_GRAIN_BYTES = 16, BFC_LARGEST_CLASS = 16, BFC_CHUNK_BYTES = 1 << 16 };

/* For each class, a list linked through the first bytes of its blocks. */
static void *bfc_spare_blocks[BFC_LARGEST_CLASS + 1];

static inline unsigned bfc_size_class(size_t bytes) {
    if (BFC_SANITIZING || bytes > BFC_LARGEST_CLASS * BFC_GRAIN_BYTES) return 0;
    return (unsigned)((bytes + BFC_GRAIN_BYTES - 1) / BFC_GRAIN_BYTES);
}

/* A block that has never been used. */
BFC_NOINLINE static void *bfc_carve_block(size_t bytes) {
    static char *next;
    static size_t left;
    if (left < bytes) {
        next = bfc_reallocate(NULL, BFC_CHUNK_BYTES, 1);
        left = BFC_CHUNK_BYTES;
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

static inline void bfc_return_block(void *block, unsigned size_class) {
    if (size_class == 0) {
        free(block);
        return;
    }
    memcpy(block, &bfc_spare_blocks[size_class], sizeof block);
    bfc_spare_blocks[size_class] = block;
}
