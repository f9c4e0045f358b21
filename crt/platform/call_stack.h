/* The C call stack: where it ends, and how to get a larger one. */
#pragma once
#include "platform/base.h"
#include "platform/sanitizer.h"
#include "platform/system.h"

/* Roughly where the C stack ends now. It grows downward on every supported target. */
#if defined(__wasi__)
BFC_INLINE uintptr_t bfc_os_stack_position(void) {
    /* Gives the caller a frame in memory, which WebAssembly functions mostly do without. */
    char marker;
    __asm__ volatile("" : : "r"(&marker));
    return (uintptr_t)__builtin_frame_address(0);
}
#elif defined(__GNUC__) && !defined(__clang__) && (defined(__x86_64__) || defined(__aarch64__))
/* Unlike the frame's address, this needs no register for a frame pointer. */
static inline uintptr_t bfc_os_stack_position(void) { return (uintptr_t)__builtin_dwarf_cfa(); }
#elif defined(__GNUC__)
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

/* Whether one more call would exhaust a stack that the program cannot see. A WebAssembly engine
 * has such a stack, a small one, so calls are counted. Counting the live frames, rather than
 * entries and exits, stays right after a longjmp. */
#if defined(__wasi__)
enum { BFC_WASI_CALLS = 3000 };
static bool bfc_os_too_many_calls(uintptr_t position) {
    static uintptr_t *frames;
    static size_t depth, limit;
    if (!frames) {
        limit = BFC_WASI_CALLS * bfc_os_stack_scale();
        if (!(frames = malloc(limit * sizeof *frames))) return true;
    }
    while (depth > 0 && frames[depth - 1] <= position) depth--;
    if (depth == limit) return true;
    frames[depth++] = position;
    return false;
}
#else
#define bfc_os_too_many_calls(position) false
#endif

/* Follows a call that may recurse. Without it the C compiler could turn endless recursion into
 * an endless loop, where the user is owed an error. */
#if defined(__GNUC__)
static inline void bfc_leave(void) { __asm__ volatile(""); }
#else
static inline void bfc_leave(void) {}
#endif

/* Tells debuggers that the caller is the first function on its stack. */
#if defined(__GCC_HAVE_DWARF2_CFI_ASM) && defined(__ELF__) && defined(__x86_64__)
BFC_INLINE void bfc_os_end_backtrace(void) { __asm__ volatile(".cfi_undefined rip"); }
#elif defined(__GCC_HAVE_DWARF2_CFI_ASM) && defined(__ELF__) && defined(__aarch64__)
BFC_INLINE void bfc_os_end_backtrace(void) { __asm__ volatile(".cfi_undefined x30"); }
#else
BFC_INLINE void bfc_os_end_backtrace(void) {}
#endif

/* Runs `task` on a new C stack of `bytes`, or returns false if there is no room for one. */
#if defined(_WIN32)
#define WIN32_LEAN_AND_MEAN
#include <windows.h>
static DWORD WINAPI bfc_os_thread(void *task) {
    (*(void (**)(void))task)();
    return 0;
}
static bool bfc_os_run_on_stack(void (*task)(void), size_t bytes) {
    DWORD flags = STACK_SIZE_PARAM_IS_A_RESERVATION;
    HANDLE thread = CreateThread(NULL, bytes, bfc_os_thread, &task, flags, NULL);
    return thread && WaitForSingleObject(thread, INFINITE) == WAIT_OBJECT_0;
}
#elif defined(__wasi__)
__asm__(".globaltype __stack_pointer, i32");
static bool bfc_os_run_on_stack(void (*task)(void), size_t bytes) {
    /* Volatile, since a task that was inlined here would keep its locals on the old stack. */
    void (*volatile call)(void) = task;
    char *stack = malloc(bytes), *old;
    if (!stack) return false;
    __asm__ volatile("global.get __stack_pointer\nlocal.set %0" : "=r"(old));
    __asm__ volatile("local.get %0\nglobal.set __stack_pointer" : : "r"(stack + bytes) : "memory");
    call();
    __asm__ volatile("local.get %0\nglobal.set __stack_pointer" : : "r"(old) : "memory");
    return true;
}
#elif (defined(__GLIBC__) || defined(__FreeBSD__) || defined(__NetBSD__)) && !BFC_SANITIZING
/* Here a thread could need a library of its own, and would slow malloc down. */
#include <ucontext.h>
static bool bfc_os_run_on_stack(void (*task)(void), size_t bytes) {
    static ucontext_t caller, callee;
    if (getcontext(&callee) != 0 || !(callee.uc_stack.ss_sp = malloc(bytes))) return false;
    callee.uc_stack.ss_size = bytes;
    callee.uc_link = &caller;
    makecontext(&callee, task, 0);
    return swapcontext(&caller, &callee) == 0;
}
#else
#include <pthread.h>
#include <signal.h>
/* Signals go to the new thread alone, so that a handler interrupts the program's own code. */
static sigset_t bfc_os_blocked_signals;
static void *bfc_os_thread(void *task) {
    pthread_sigmask(SIG_SETMASK, &bfc_os_blocked_signals, NULL);
    (*(void (**)(void))task)();
    return NULL;
}
static bool bfc_os_run_on_stack(void (*task)(void), size_t bytes) {
    pthread_attr_t attributes;
    pthread_t thread;
    if (pthread_attr_init(&attributes) != 0) return false;
    sigset_t all;
    sigfillset(&all);
    pthread_sigmask(SIG_BLOCK, &all, &bfc_os_blocked_signals);
    bool started = pthread_attr_setstacksize(&attributes, bytes) == 0 &&
                   pthread_create(&thread, &attributes, bfc_os_thread, &task) == 0;
    pthread_attr_destroy(&attributes);
    bool ended = started && pthread_join(thread, NULL) == 0;
    pthread_sigmask(SIG_SETMASK, &bfc_os_blocked_signals, NULL);
    return ended;
}
#endif
