/* Large pages, which spare a program that fills much memory most of its page faults. */
#pragma once
#include "platform/base.h"

enum { BFC_LARGE_PAGE_BYTES = 2 << 20 };

#if defined(__linux__)
#include <sys/mman.h>
#include <unistd.h>
/* The advice covers whole pages, since realloc cannot move a mapping that it has split. */
static void bfc_os_prefer_large_pages(void *block, size_t bytes) {
    size_t before = (uintptr_t)block % (size_t)sysconf(_SC_PAGESIZE);
    madvise((void *)((uintptr_t)block - before), before + bytes, MADV_HUGEPAGE);
}
#else
#define bfc_os_prefer_large_pages(block, bytes) ((void)0)
#endif
