/* What files need beyond C's own streams. */
#pragma once
#include "platform/system.h"

#include <stdio.h>

/* One thread uses a stream at a time, so it needs no lock. */
#if defined(_WIN32)
static inline int bfc_os_get(FILE *file) { return getc(file); }
#else
static inline int bfc_os_get(FILE *file) { return getc_unlocked(file); }
#endif

#if defined(_WIN32)
static bool bfc_os_seek(FILE *file, int64_t offset, int from) {
    return _fseeki64(file, offset, from) == 0;
}
#else
static bool bfc_os_seek(FILE *file, int64_t offset, int from) {
    errno = EINVAL;
    return (off_t)offset == offset && fseeko(file, (off_t)offset, from) == 0;
}
#endif

/* The position in a stream, or -1. */
#if defined(_WIN32)
static int64_t bfc_os_tell(FILE *file) { return _ftelli64(file); }
#else
static int64_t bfc_os_tell(FILE *file) { return ftello(file); }
#endif

#if defined(_WIN32)
static bool bfc_os_resize(FILE *file, int64_t size) {
    return (errno = _chsize_s(_fileno(file), size)) == 0;
}
#else
static bool bfc_os_resize(FILE *file, int64_t size) {
    errno = EINVAL;
    return (off_t)size == size && ftruncate(fileno(file), (off_t)size) == 0;
}
#endif

/* Renames a file, replacing any that has the new name. */
#if defined(_WIN32)
static bool bfc_os_rename(const char *from, const char *to) {
    return rename(from, to) == 0 || (errno == EEXIST && remove(to) == 0 && rename(from, to) == 0);
}
#else
static bool bfc_os_rename(const char *from, const char *to) { return rename(from, to) == 0; }
#endif

static bool bfc_os_may_read(const char *path) { return access(path, 4) == 0; }

static bool bfc_os_may_write(const char *path) { return access(path, 2) == 0; }

/* Whether a read of a standard stream would return at once. */
#if defined(_WIN32)
#include <conio.h>
static bool bfc_os_has_input(int stream) { return !bfc_os_is_terminal(stream) || _kbhit(); }
#else
#include <poll.h>
static bool bfc_os_has_input(int stream) {
    struct pollfd wanted = {.fd = stream, .events = POLLIN};
    return poll(&wanted, 1, 0) != 0;
}
#endif
