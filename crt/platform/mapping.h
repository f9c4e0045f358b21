/* Memory that can lie at a chosen address, and grows without moving. */
#pragma once
#include "platform/base.h"

/* No C object lies this near to address 0, above it or below. */
#if defined(__wasi__)
enum { BFC_OS_NULL_BYTES = 1024 };
#else
enum { BFC_OS_NULL_BYTES = 4096 };
#endif

/* `bfc_os_reserve` sets address space aside at `wanted`, or anywhere if that is 0, or gives NULL.
 * `bfc_os_commit` makes its first bytes usable. They start as zeros. */
#if defined(_WIN32)
#define WIN32_LEAN_AND_MEAN
#include <windows.h>
static void *bfc_os_reserve(uintptr_t wanted, size_t bytes) {
    return VirtualAlloc((void *)wanted, bytes, MEM_RESERVE, PAGE_NOACCESS);
}
static bool bfc_os_commit(void *start, size_t bytes) {
    return VirtualAlloc(start, bytes, MEM_COMMIT, PAGE_READWRITE) != NULL;
}
#elif defined(__wasi__)
static void *bfc_os_reserve(uintptr_t wanted, size_t bytes) {
    return wanted ? NULL : calloc(bytes, 1);
}
static bool bfc_os_commit(void *start, size_t bytes) { return (void)start, (void)bytes, true; }
#else
#include <sys/mman.h>
static void *bfc_os_reserve(uintptr_t wanted, size_t bytes) {
    void *start = mmap((void *)wanted, bytes, PROT_NONE, MAP_PRIVATE | MAP_ANON, -1, 0);
    if (start == MAP_FAILED) return NULL;
    if (!wanted || (uintptr_t)start == wanted) return start;
    munmap(start, bytes);
    return NULL;
}
static bool bfc_os_commit(void *start, size_t bytes) {
    return mprotect(start, bytes, PROT_READ | PROT_WRITE) == 0;
}
#endif
