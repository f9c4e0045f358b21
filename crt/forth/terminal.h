/* Forth's standard output, its clock, its command line and its environment. */
#pragma once
#include "forth/space.h"
#include "platform/clock.h"
#include "random.h"
#include "stack/program.h"

static inline void bfc_forth_emit(bfc_int byte) { bfc_put_byte((unsigned char)byte); }

static inline void bfc_forth_type(bfc_int address, bfc_int count, const char *at) {
    if (count > 0) bfc_put_bytes((const char *)bfc_forth_range(address, count, at), (size_t)count);
}

static void bfc_forth_sleep(bfc_int milliseconds) {
    bfc_flush();
    if (milliseconds > INT32_MAX) milliseconds = INT32_MAX;
    if (milliseconds > 0) bfc_os_sleep((uint32_t)milliseconds);
}

static bfc_int bfc_forth_entropy(void) { return (bfc_int)bfc_random(); }

static bfc_int bfc_forth_microseconds(void) { return bfc_os_microseconds(); }

static bfc_int bfc_forth_processor_time(void) { return bfc_os_processor_time(); }

/* A part of the local time, from 0, the second, to 5, the year. Asking for 0 reads the clock. */
static bfc_int bfc_forth_calendar(bfc_int part) {
    static struct tm now;
    if (part == 0) {
        time_t seconds = (time_t)(bfc_os_microseconds() / 1000000);
        const struct tm *local = localtime(&seconds);
        if (local) now = *local;
    }
    const int parts[] = {now.tm_sec,  now.tm_min,     now.tm_hour,
                         now.tm_mday, now.tm_mon + 1, now.tm_year + 1900};
    return parts[(uint64_t)part % 6];
}

/* A text is looked up first, which gives its length or -1, and copied once there is room. */
static const char *bfc_forth_found = "";

static bfc_int bfc_forth_find(const char *text) {
    bfc_forth_found = text ? text : "";
    return text ? (bfc_int)strlen(text) : -1;
}

static void bfc_forth_copy_found(bfc_int address, const char *at) {
    size_t size = strlen(bfc_forth_found) + 1;
    memcpy(bfc_forth_range(address, (bfc_int)size, at), bfc_forth_found, size);
}

static bfc_int bfc_forth_argument(bfc_int index) {
    return bfc_forth_find(index >= 0 && index < bfc_argc ? bfc_argv[index] : NULL);
}

static bfc_int bfc_forth_getenv(bfc_int address, bfc_int count, const char *at) {
    char name[1024];
    return bfc_forth_find(getenv(bfc_forth_c_string(address, count, name, sizeof name, at)));
}
