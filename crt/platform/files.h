/* What files need beyond C's own streams. */
#pragma once
#include "platform/system.h"

#include <stdio.h>

/* Between the folders of a search path. */
#if defined(_WIN32)
#define BFC_OS_PATH_SEPARATOR ";"
#else
#define BFC_OS_PATH_SEPARATOR ":"
#endif

/* One thread uses a stream at a time, so it needs no lock. */
#if defined(_WIN32)
static inline int bfc_os_get(FILE *file) { return getc(file); }
#else
static inline int bfc_os_get(FILE *file) { return getc_unlocked(file); }
#endif

/* Opens a file for writing only, and keeps what it holds. `fopen` has no mode for that. */
#include <fcntl.h>
static FILE *bfc_os_open_for_writing(const char *path) {
#if defined(_WIN32)
    int descriptor = open(path, O_WRONLY | O_BINARY);
#else
    int descriptor = open(path, O_WRONLY);
#endif
    FILE *file = descriptor < 0 ? NULL : fdopen(descriptor, "wb");
    if (descriptor >= 0 && !file) close(descriptor);
    return file;
}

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

/* Moves in a standard stream, and gives the position or -1. */
static int64_t bfc_os_move_in(int stream, int64_t offset, int from) {
    return lseek(stream, (off_t)offset, from);
}

static int bfc_os_descriptor(FILE *file) { return fileno(file); }

/* The size of an open file, or -1. */
#include <sys/stat.h>
static int64_t bfc_os_size(int descriptor) {
    struct stat status;
    return fstat(descriptor, &status) == 0 ? (int64_t)status.st_size : -1;
}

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

/* Unlike `remove`, this spares a folder. */
static bool bfc_os_delete(const char *path) { return unlink(path) == 0; }

static bool bfc_os_may_read(const char *path) { return access(path, 4) == 0; }

static bool bfc_os_may_write(const char *path) { return access(path, 2) == 0; }
