/* How much is left of a C stack that someone else has made. */
#pragma once
#include "platform/base.h"

#if BFC_LIBRARY
/* What is assumed of a stack that the system does not know, such as a coroutine's. */
enum { BFC_OS_UNKNOWN_STACK_BYTES = 48 << 10 };

/* The lowest and the highest address of the thread's stack, or zeros. */
#if defined(_WIN32)
#define WIN32_LEAN_AND_MEAN
#include <windows.h>
static void bfc_os_find_stack(uintptr_t bounds[2]) {
    MEMORY_BASIC_INFORMATION region;
    if (!VirtualQuery(&region, &region, sizeof region)) return;
    bounds[0] = (uintptr_t)region.AllocationBase;
    bounds[1] = (uintptr_t)region.BaseAddress + region.RegionSize;
}
#elif defined(__APPLE__)
#include <pthread.h>
static void bfc_os_find_stack(uintptr_t bounds[2]) {
    bounds[1] = (uintptr_t)pthread_get_stackaddr_np(pthread_self());
    bounds[0] = bounds[1] - pthread_get_stacksize_np(pthread_self());
}
#elif defined(__linux__)
#include <pthread.h>
static void bfc_os_find_stack(uintptr_t bounds[2]) {
    pthread_attr_t attributes;
    void *lowest;
    size_t bytes;
    if (pthread_getattr_np(pthread_self(), &attributes) != 0) return;
    if (pthread_attr_getstack(&attributes, &lowest, &bytes) == 0) {
        bounds[0] = (uintptr_t)lowest;
        bounds[1] = bounds[0] + bytes;
    }
    pthread_attr_destroy(&attributes);
}
#else
static void bfc_os_find_stack(uintptr_t bounds[2]) { (void)bounds; }
#endif

#if defined(__TINYC__) || defined(__wasi__)
#define BFC_FOR_EACH_THREAD
#else
#define BFC_FOR_EACH_THREAD _Thread_local
#endif

/* Asking the system is slow, so each thread keeps the answer. */
static uintptr_t bfc_os_stack_room(uintptr_t position) {
    static BFC_FOR_EACH_THREAD uintptr_t bounds[2];
    if (bounds[1] == 0) bfc_os_find_stack(bounds);
    bool is_within = position > bounds[0] && position < bounds[1];
    return is_within ? position - bounds[0] : (uintptr_t)BFC_OS_UNKNOWN_STACK_BYTES;
}
#endif
