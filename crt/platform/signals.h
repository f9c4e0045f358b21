/* The signals that end a program, and a timer. WASI has neither. */
#pragma once
#include "platform/system.h"

#if !defined(__wasi__)
#include <signal.h>
#endif

/* What a signal's handler may read and set. */
#if defined(__wasi__)
typedef int bfc_shared;
#else
typedef volatile sig_atomic_t bfc_shared;
#endif

/* Keeps the C compiler from moving stores across this point, where a handler may look at them. */
#if defined(__GNUC__)
static inline void bfc_os_fence(void) { __asm__ volatile("" : : : "memory"); }
#else
static inline void bfc_os_fence(void) {}
#endif

/* Leaves a signal alone that the parent, such as `nohup`, wants ignored. The signal is not blocked
 * in its handler, which may therefore raise it or jump away. */
#if defined(_WIN32)
static void bfc_os_handle(int number, void (*handler)(int)) {
    if (signal(number, handler) == SIG_IGN) signal(number, SIG_IGN);
}
#elif !defined(__wasi__)
static void bfc_os_handle(int number, void (*handler)(int)) {
    struct sigaction action;
    if (sigaction(number, NULL, &action) != 0 || action.sa_handler == SIG_IGN) return;
    action.sa_handler = handler;
    action.sa_flags = SA_RESTART | SA_NODEFER;
    sigaction(number, &action, NULL);
}
#endif

#if defined(_WIN32)
static void bfc_os_on_ending(void (*handler)(int)) { bfc_os_handle(SIGINT, handler); }
#elif defined(__wasi__)
static void bfc_os_on_ending(void (*handler)(int)) { (void)handler; }
#else
static void bfc_os_on_ending(void (*handler)(int)) {
    const int endings[] = {SIGHUP, SIGINT, SIGQUIT, SIGPIPE, SIGTERM};
    for (int index = 0; index < 5; index++) bfc_os_handle(endings[index], handler);
}
#endif

/* Whether a signal is Ctrl-C, and its handler may jump. On Windows that has a thread of its own. */
#if defined(_WIN32) || defined(__wasi__)
static bool bfc_os_is_interrupt(int number) { return (void)number, false; }
#else
static bool bfc_os_is_interrupt(int number) { return number == SIGINT; }
#endif

/* Ends the program as the signal would have, so that its parent learns the cause. */
#if defined(__wasi__)
static _Noreturn void bfc_os_die(int number) { _Exit(128 + number); }
#else
static _Noreturn void bfc_os_die(int number) {
    signal(number, SIG_DFL);
    raise(number);
    _Exit(128 + number);
}
#endif

#if defined(_WIN32) || defined(__wasi__)
static void bfc_os_after(unsigned seconds, void (*handler)(int)) { (void)seconds, (void)handler; }
#else
static void bfc_os_after(unsigned seconds, void (*handler)(int)) {
    bfc_os_handle(SIGALRM, handler);
    alarm(seconds);
}
#endif

#if defined(_WIN32) || defined(__wasi__)
#define BFC_OS_TICKS 0
#else
#define BFC_OS_TICKS 1
#endif

/* Calls `handler` fifty times for each second of computing, if BFC_OS_TICKS. */
#if defined(_WIN32) || defined(__wasi__)
static void bfc_os_on_tick(void (*handler)(int)) { (void)handler; }
#else
#include <sys/time.h>
static void bfc_os_on_tick(void (*handler)(int)) {
    const struct itimerval period = {{0, 20000}, {0, 20000}};
    bfc_os_handle(SIGVTALRM, handler);
    setitimer(ITIMER_VIRTUAL, &period, NULL);
}
#endif
