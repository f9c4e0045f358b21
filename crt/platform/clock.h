/* The time, to the microsecond, and waiting for it to pass. */
#pragma once
#include "platform/base.h"

#include <time.h>

/* Since the start of 1970. */
#if defined(_WIN32)
#include <windows.h>
static int64_t bfc_os_microseconds(void) {
    FILETIME now;
    GetSystemTimeAsFileTime(&now);
    return ((int64_t)now.dwHighDateTime << 32 | now.dwLowDateTime) / 10 - 11644473600000000;
}
#else
static int64_t bfc_os_microseconds(void) {
    struct timespec now = {0};
    (void)clock_gettime(CLOCK_REALTIME, &now);
    return (int64_t)now.tv_sec * 1000000 + now.tv_nsec / 1000;
}
#endif

/* The microseconds that the program has had of the processor. WASI does not count them. */
#if defined(__wasi__)
static int64_t bfc_os_processor_time(void) { return bfc_os_microseconds(); }
#else
static int64_t bfc_os_processor_time(void) { return (int64_t)clock() * 1000000 / CLOCKS_PER_SEC; }
#endif

#if defined(_WIN32)
#include <windows.h>
static void bfc_os_sleep(uint32_t milliseconds) { Sleep(milliseconds); }
#else
static void bfc_os_sleep(uint32_t milliseconds) {
    struct timespec left = {.tv_sec = (time_t)(milliseconds / 1000),
                            .tv_nsec = (long)(milliseconds % 1000) * 1000000};
    while (nanosleep(&left, &left) != 0 && errno == EINTR) continue;
}
#endif
