/* The C call stack: where it ends, and how to get a larger one. */
#pragma once
#include "platform/base.h"

/* Roughly where the C stack ends now. It grows downward on every supported target. */
#if defined(__GNUC__)
static inline uintptr_t bfc_os_stack_position(void) {
    return (uintptr_t)__builtin_frame_address(0);
}
#else
static uintptr_t bfc_os_stack_position(void) {
    volatile char marker = 0;
    uintptr_t position = (uintptr_t)&marker;
    return position;
}
#endif

/* Follows a call that may recurse. Without it the C compiler could turn endless recursion into
 * an endless loop, where the user is owed an error. */
#if defined(__GNUC__)
static inline void bfc_leave(void) { __asm__ volatile(""); }
#else
static inline void bfc_leave(void) {}
#endif

/* Runs `task` on a C stack of `bytes` or, failing that, on the largest at hand. The task is told
 * how many bytes it got. A thread is the one way to a larger stack that C libraries agree on. */
#if defined(_WIN32)
#include <windows.h>
static void (*bfc_os_task)(size_t);
static DWORD WINAPI bfc_os_thread(void *bytes) {
    bfc_os_task((size_t)bytes);
    return 0;
}
static void bfc_os_run_on_stack(void (*task)(size_t), size_t bytes) {
    bfc_os_task = task;
    for (; bytes >= 1 << 20; bytes /= 2) {
        HANDLE thread = CreateThread(NULL, bytes, bfc_os_thread, (void *)bytes,
                                     STACK_SIZE_PARAM_IS_A_RESERVATION, NULL);
        if (thread && WaitForSingleObject(thread, INFINITE) == WAIT_OBJECT_0) return;
    }
    task(512 << 10);
}
#else
#include <pthread.h>
#include <sys/resource.h>
static void (*bfc_os_task)(size_t);
static void *bfc_os_thread(void *bytes) {
    bfc_os_task(*(size_t *)bytes);
    return NULL;
}
static void bfc_os_run_on_stack(void (*task)(size_t), size_t bytes) {
    pthread_attr_t attributes;
    pthread_t thread;
    bfc_os_task = task;
    for (; bytes >= 1 << 20 && pthread_attr_init(&attributes) == 0; bytes /= 2) {
        bool started = pthread_attr_setstacksize(&attributes, bytes) == 0 &&
                       pthread_create(&thread, &attributes, bfc_os_thread, &bytes) == 0;
        pthread_attr_destroy(&attributes);
        if (started && pthread_join(thread, NULL) == 0) return;
    }
    struct rlimit limit;
    bool smaller = getrlimit(RLIMIT_STACK, &limit) == 0 && limit.rlim_cur < 1 << 20;
    task(smaller ? (size_t)limit.rlim_cur / 2 : 512 << 10);
}
#endif
