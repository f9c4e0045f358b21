/* The standard streams and the clock of the operating system. */
#pragma once
#include "platform/base.h"

#if defined(_WIN32)
#include <fcntl.h>
#include <io.h>
#else
#include <unistd.h>
#endif

enum { BFC_STDIN, BFC_STDOUT, BFC_STDERR };

/* Makes the standard streams carry bytes unchanged, and failed writes return an error. */
#if defined(_WIN32)
static void bfc_os_start(void) {
    for (int stream = BFC_STDIN; stream <= BFC_STDERR; stream++) _setmode(stream, _O_BINARY);
}
#elif defined(__wasi__)
static void bfc_os_start(void) {}
#else
#include <signal.h>
static void bfc_os_start(void) { signal(SIGXFSZ, SIG_IGN); }
#endif

/* Whether a failed read or write is worth another try. Waits if the stream is non-blocking. */
#if defined(_WIN32)
static bool bfc_os_may_retry(int stream) { return (void)stream, errno == EINTR; }
#else
#include <poll.h>
static bool bfc_os_may_retry(int stream) {
    struct pollfd ready = {stream, stream == BFC_STDIN ? POLLIN : POLLOUT, 0};
    return (errno == EAGAIN && poll(&ready, 1, -1) > 0) || errno == EINTR;
}
#endif

/* Writes all the bytes, or returns false with errno set. */
static bool bfc_os_write(int stream, const void *bytes, size_t count) {
    const char *next = bytes;
    while (count > 0) {
        long written = (long)write(stream, next, count < 1u << 30 ? (unsigned)count : 1u << 30);
        if (written < 0 && bfc_os_may_retry(stream)) continue;
        if (written <= 0) return false;
        next += written;
        count -= (size_t)written;
    }
    return true;
}

/* Reads what is at hand: the count, 0 at the end, or -1 with errno set. */
static long bfc_os_read(int stream, void *bytes, unsigned capacity) {
    long count;
    do {
        count = (long)read(stream, bytes, capacity);
    } while (count < 0 && bfc_os_may_retry(stream));
    return count;
}

static bool bfc_os_is_terminal(int stream) { return isatty(stream) != 0; }

/* How many times larger than usual the user wants the stacks of a WebAssembly program. */
#if defined(__wasi__)
static size_t bfc_os_stack_scale(void) {
    const char *setting = getenv("BFC_STACK_SCALE");
    long scale = setting ? strtol(setting, NULL, 10) : 1;
    return scale < 1 ? 1 : scale > 1000 ? 1000 : (size_t)scale;
}
#endif

/* How much to set aside for a stack: mostly the `ample` size, which is mere address space. A
 * WebAssembly engine counts it as memory, and Node 20 may abort beyond 32 MB of that. */
#if defined(__wasi__)
static size_t bfc_os_reservation(size_t ample, size_t frugal) {
    return frugal < ample / bfc_os_stack_scale() ? frugal * bfc_os_stack_scale() : ample;
}
#else
static size_t bfc_os_reservation(size_t ample, size_t frugal) { return (void)frugal, ample; }
#endif

/* A number that differs from run to run. */
#include <time.h>
static uint64_t bfc_os_entropy(void) {
    uint64_t entropy = (uint64_t)time(NULL) << 32 ^ (uint64_t)clock();
#if defined(CLOCK_REALTIME) && !defined(_WIN32)
    struct timespec now;
    if (clock_gettime(CLOCK_REALTIME, &now) == 0) entropy ^= (uint64_t)now.tv_nsec << 8;
#endif
    return entropy ^ (uint64_t)(uintptr_t)&entropy;
}
