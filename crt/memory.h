/* Allocation that ends the program with a message when it fails. */
#pragma once
#include "error.h"

BFC_COLD static _Noreturn void bfc_fail_memory(void) {
    bfc_fail("out of memory", bfc_program_name);
}

static void *bfc_reallocate(void *block, size_t count, size_t size) {
    if (count > SIZE_MAX / 2 / size) bfc_fail_memory();
    block = realloc(block, count > 0 ? count * size : 1);
    if (!block) bfc_fail_memory();
    return block;
}

static void *bfc_allocate_zeroed(size_t count, size_t size) {
    void *block = calloc(count, size);
    if (!block) bfc_fail_memory();
    return block;
}
