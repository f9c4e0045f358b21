/* Forth's files. A fid is 1, 2 or 3 for a standard stream, and above that an entry of a table. */
#pragma once
#include "forth/keys.h"
#include "forth/space.h"
#include "platform/files.h"

#include <stdio.h>

enum { BFC_FORTH_STDIN = 1, BFC_FORTH_STDOUT, BFC_FORTH_STDERR, BFC_FORTH_FIRST_FILE };

static bool bfc_forth_is_standard(bfc_int fid) {
    return fid >= BFC_FORTH_STDIN && fid < BFC_FORTH_FIRST_FILE;
}

enum { BFC_FORTH_MAX_FILES = 1024, BFC_FORTH_PATH_BYTES = 4097 };

typedef enum { BFC_FORTH_NEITHER, BFC_FORTH_READING, BFC_FORTH_WRITING } bfc_forth_direction;

static struct bfc_forth_open_file {
    FILE *stream;
    bfc_forth_direction forbidden, last;
    /* Whether the last read has met the end. */
    bool has_ended;
} bfc_forth_files[BFC_FORTH_MAX_FILES];

/* If set, it hears of each file that the program may change. */
static void (*bfc_forth_on_change)(const char *path);

/* -512 less errno. The common errors have their Linux numbers on every system. */
static bfc_int bfc_forth_ior(bool succeeded) {
    static const int errors[][2] = {{ENOENT, 2},  {EBADF, 9},   {EACCES, 13}, {EEXIST, 17},
                                    {EISDIR, 21}, {EINVAL, 22}, {EMFILE, 24}, {ENOSPC, 28}};
    if (succeeded) return 0;
    for (size_t index = 0; index < sizeof errors / sizeof *errors; index++) {
        if (errno == errors[index][0]) return -512 - errors[index][1];
    }
    return -512 - (errno ? errno : 5);
}

/* The stream of a fid, ready for that use, or NULL with errno set. */
static inline FILE *bfc_forth_stream(bfc_int fid, bfc_forth_direction direction) {
    if ((uint64_t)fid >= BFC_FORTH_MAX_FILES) fid = 0;
    struct bfc_forth_open_file *file = &bfc_forth_files[fid];
    if (!file->stream || (direction != BFC_FORTH_NEITHER && direction == file->forbidden)) {
        errno = EBADF;
        return NULL;
    }
    /* C asks for a seek between reading and writing. */
    bfc_forth_direction last = file->last;
    /* First, so that a signal does not flush the stream in the middle of that. */
    file->last = direction;
    if (direction != last && last) (void)bfc_os_seek(file->stream, 0, SEEK_CUR);
    return file->stream;
}

/* A name that is too long, or holds a NUL, becomes the empty one, which no file has. */
static const char *bfc_forth_path(bfc_int address, bfc_int count, char *path, const char *at) {
    bfc_forth_c_string(address, count, path, BFC_FORTH_PATH_BYTES, at);
    return (bfc_int)strlen(path) == count ? path : "";
}

static const char *bfc_forth_changed(const char *path) {
    if (bfc_forth_on_change) bfc_forth_on_change(path);
    return path;
}

static void bfc_forth_flush_files(void) {
    for (int fid = BFC_FORTH_FIRST_FILE; fid < BFC_FORTH_MAX_FILES; fid++) {
        if (bfc_forth_files[fid].last == BFC_FORTH_WRITING) fflush(bfc_forth_files[fid].stream);
    }
}

/* The fid of the standard output that a path names, or 0. A second stream on the same file would
 * overtake or overwrite the first. */
static bfc_int bfc_forth_standard_fid(const char *path) {
    if (!strcmp(path, "/dev/stdout") || !strcmp(path, "/dev/fd/1")) return BFC_FORTH_STDOUT;
    return !strcmp(path, "/dev/stderr") || !strcmp(path, "/dev/fd/2") ? BFC_FORTH_STDERR : 0;
}

static FILE *bfc_forth_open_stream(const char *path, bfc_int method, bool creates) {
    /* Opening a named pipe waits for its other end. */
    if (bfc_interactive) bfc_flush();
    if (method & 4) return creates ? fopen(path, "wb") : bfc_os_open_for_writing(path);
    return fopen(path, creates ? "w+b" : method & 2 ? "r+b" : "rb");
}

/* The method is 0 to read, 2 to read and write, and 4 to write. Its lowest bit is `bin`. */
static void bfc_forth_open(bfc_int address, bfc_int count, bfc_int method, bfc_int creates,
                           bfc_int *fid, bfc_int *ior, const char *at) {
    char room[BFC_FORTH_PATH_BYTES];
    const char *path = bfc_forth_path(address, count, room, at);
    *ior = 0;
    if (method & 6 && (*fid = bfc_forth_standard_fid(path)) != 0) return;
    int slot = BFC_FORTH_FIRST_FILE;
    while (slot < BFC_FORTH_MAX_FILES && bfc_forth_files[slot].stream) slot++;
    errno = EMFILE;
    FILE *stream = slot < BFC_FORTH_MAX_FILES ? bfc_forth_open_stream(path, method, creates) : NULL;
    *ior = bfc_forth_ior(stream != NULL);
    *fid = stream ? slot : 0;
    if (!stream) return;
    if (creates || method & 6) bfc_forth_changed(path);
    bfc_forth_direction forbidden = method & 4   ? BFC_FORTH_READING
                                    : method & 2 ? BFC_FORTH_NEITHER
                                                 : BFC_FORTH_WRITING;
    bfc_forth_files[slot] =
        (struct bfc_forth_open_file){stream, forbidden, BFC_FORTH_NEITHER, false};
    bfc_flush_files = bfc_forth_flush_files;
}

static bfc_int bfc_forth_flush(bfc_int fid) {
    if (fid == BFC_FORTH_STDOUT || bfc_diverted_output) bfc_flush();
    if (bfc_forth_is_standard(fid)) return 0;
    FILE *stream = bfc_forth_stream(fid, BFC_FORTH_NEITHER);
    return bfc_forth_ior(stream && !ferror(stream) && fflush(stream) == 0);
}

static bfc_int bfc_forth_close(bfc_int fid) {
    if (fid < BFC_FORTH_FIRST_FILE) return bfc_forth_flush(fid);
    if (bfc_diverted_output) bfc_flush();
    FILE *stream = bfc_forth_stream(fid, BFC_FORTH_NEITHER);
    if (!stream) return bfc_forth_ior(false);
    bool was_sound = !ferror(stream);
    bfc_forth_files[fid].stream = NULL;
    return bfc_forth_ior(fclose(stream) == 0 && was_sound);
}

/* In the next two, a null stream is standard input. */
static inline int bfc_forth_get(FILE *stream) {
    return stream ? bfc_os_get(stream) : (int)bfc_forth_line_key();
}

static int bfc_forth_peek(FILE *stream) {
    if (stream) return ungetc(bfc_os_get(stream), stream);
    return bfc_forth_has_byte() || bfc_forth_await_line() ? bfc_peek_byte() : -1;
}

/* Finds what to read from, and says whether there is such a thing. */
static bool bfc_forth_source(bfc_int fid, FILE **stream) {
    *stream = fid == BFC_FORTH_STDIN ? NULL : bfc_forth_stream(fid, BFC_FORTH_READING);
    return *stream || fid == BFC_FORTH_STDIN;
}

/* The ior after a read. The file may be read again, whatever it was. */
static bfc_int bfc_forth_read_result(FILE *stream, bfc_int fid) {
    if (stream) bfc_forth_files[fid].has_ended = feof(stream);
    bfc_int ior = bfc_forth_ior(!stream || !ferror(stream));
    if (stream) clearerr(stream);
    return ior;
}

static bfc_int bfc_forth_key_file(bfc_int fid, const char *at) {
    FILE *stream;
    bfc_forth_throw_if(bfc_forth_ior(bfc_forth_source(fid, &stream)), at);
    int byte = bfc_forth_get(stream);
    if (byte < 0) (void)bfc_forth_read_result(stream, fid);
    return byte;
}

static bfc_int bfc_forth_has_ended(bfc_int fid) {
    if (fid == BFC_FORTH_STDIN) return bfc_flag(bfc_forth_input_has_ended);
    return bfc_flag((uint64_t)fid < BFC_FORTH_MAX_FILES && bfc_forth_files[fid].has_ended);
}

static bfc_int bfc_forth_file_ready(bfc_int fid) {
    FILE *stream;
    if (!bfc_forth_source(fid, &stream)) return 0;
    if (!stream) return bfc_forth_key_ready();
    return bfc_flag(bfc_os_has_input(bfc_os_descriptor(stream)) && bfc_forth_peek(stream) >= 0);
}

static void bfc_forth_read(bfc_int address, bfc_int room, bfc_int fid, bfc_int *count, bfc_int *ior,
                           const char *at) {
    unsigned char *bytes = bfc_forth_range(address, room, at);
    FILE *stream;
    *count = 0;
    if ((*ior = bfc_forth_ior(bfc_forth_source(fid, &stream))) != 0) return;
    bfc_int length = stream ? (bfc_int)fread(bytes, 1, bfc_forth_count(room), stream) : 0;
    for (int byte; !stream && length < room && (byte = bfc_forth_get(NULL)) >= 0;) {
        bytes[length++] = (unsigned char)byte;
    }
    *count = length;
    *ior = bfc_forth_read_result(stream, fid);
}

static void bfc_forth_read_line(bfc_int address, bfc_int room, bfc_int fid, bfc_int *count,
                                bfc_int *found, bfc_int *ior, const char *at) {
    unsigned char *bytes = bfc_forth_range(address, room, at);
    FILE *stream;
    *count = *found = 0;
    if ((*ior = bfc_forth_ior(bfc_forth_source(fid, &stream))) != 0) return;
    bfc_int length = 0;
    int byte = room > 0 ? 0 : bfc_forth_peek(stream);
    while (length < room && (byte = bfc_forth_get(stream)) >= 0) {
        if (byte == '\r' && bfc_forth_peek(stream) == '\n') byte = bfc_forth_get(stream);
        if (byte == '\n') break;
        bytes[length++] = (unsigned char)byte;
    }
    *count = length;
    *found = bfc_flag(length > 0 || byte >= 0);
    *ior = bfc_forth_read_result(stream, fid);
}

/* Passes the buffer of standard output by. */
static bool bfc_forth_send(const void *bytes, size_t size, bfc_int fid) {
    if (fid == BFC_FORTH_STDOUT) return bfc_os_write(BFC_STDOUT, bytes, size);
    if (fid == BFC_FORTH_STDERR) return bfc_os_write(BFC_STDERR, bytes, size);
    FILE *stream = bfc_forth_stream(fid, BFC_FORTH_WRITING);
    return stream && fwrite(bytes, 1, size, stream) == size;
}

static bfc_int bfc_forth_write_bytes(const void *bytes, size_t size, bfc_int fid) {
    if (fid == BFC_FORTH_STDOUT && !bfc_diverted_output) {
        bfc_put_bytes(bytes, size);
        return 0;
    }
    if (fid == BFC_FORTH_STDERR || bfc_diverted_output) bfc_flush();
    bfc_hold_signals();
    bfc_int ior = bfc_forth_ior(bfc_forth_send(bytes, size, fid));
    bfc_release_signals();
    return ior;
}

static bfc_int bfc_forth_write(bfc_int address, bfc_int count, bfc_int fid, const char *at) {
    return bfc_forth_write_bytes(bfc_forth_range(address, count, at), bfc_forth_count(count), fid);
}

static bfc_int bfc_forth_emit_file(bfc_int character, bfc_int fid) {
    unsigned char byte = (unsigned char)character;
    return bfc_forth_write_bytes(&byte, 1, fid);
}

static int64_t bfc_forth_position_in(bfc_int fid) {
    FILE *stream;
    if (fid == BFC_FORTH_STDIN) {
        int64_t read = bfc_os_move_in(BFC_STDIN, 0, SEEK_CUR);
        return read < 0 ? -1 : read - (int64_t)(bfc_input_length - bfc_input_next);
    }
    return (stream = bfc_forth_stream(fid, BFC_FORTH_NEITHER)) ? bfc_os_tell(stream) : -1;
}

/* Gives a count, or for -1 the reason in errno. */
static void bfc_forth_measured(int64_t count, bfc_int *result, bfc_int *ior) {
    *ior = bfc_forth_ior(count >= 0);
    *result = count < 0 ? 0 : count;
}

static void bfc_forth_tell(bfc_int fid, bfc_int *position, bfc_int *ior) {
    bfc_forth_measured(bfc_forth_position_in(fid), position, ior);
}

static bfc_int bfc_forth_seek(bfc_int position, bfc_int fid) {
    if (fid == BFC_FORTH_STDIN) {
        bool has_moved = bfc_os_move_in(BFC_STDIN, position, SEEK_SET) >= 0;
        if (has_moved) bfc_input_next = bfc_input_length;
        return bfc_forth_ior(has_moved);
    }
    FILE *stream = bfc_forth_stream(fid, BFC_FORTH_NEITHER);
    if (stream) bfc_forth_files[fid].has_ended = false;
    return bfc_forth_ior(stream && bfc_os_seek(stream, position, SEEK_SET));
}

static int64_t bfc_forth_size_of(bfc_int fid) {
    if (fid == BFC_FORTH_STDOUT) bfc_flush();
    if (bfc_forth_is_standard(fid)) return bfc_os_size((int)fid - BFC_FORTH_STDIN);
    /* This also writes out what is buffered. */
    FILE *stream = bfc_forth_stream(fid, BFC_FORTH_NEITHER);
    return stream ? bfc_os_size(bfc_os_descriptor(stream)) : -1;
}

static void bfc_forth_file_size(bfc_int fid, bfc_int *size, bfc_int *ior) {
    bfc_forth_measured(bfc_forth_size_of(fid), size, ior);
}

static bfc_int bfc_forth_resize_file(bfc_int size, bfc_int fid) {
    FILE *stream = bfc_forth_stream(fid, BFC_FORTH_WRITING);
    return bfc_forth_ior(stream && fflush(stream) == 0 && bfc_os_resize(stream, size));
}

static bfc_int bfc_forth_delete(bfc_int address, bfc_int count, const char *at) {
    char path[BFC_FORTH_PATH_BYTES];
    return bfc_forth_ior(
        bfc_os_delete(bfc_forth_changed(bfc_forth_path(address, count, path, at))));
}

static bfc_int bfc_forth_rename(bfc_int old_name, bfc_int old_count, bfc_int new_name,
                                bfc_int new_count, const char *at) {
    char old_room[BFC_FORTH_PATH_BYTES], new_room[BFC_FORTH_PATH_BYTES];
    const char *from = bfc_forth_changed(bfc_forth_path(old_name, old_count, old_room, at));
    const char *to = bfc_forth_changed(bfc_forth_path(new_name, new_count, new_room, at));
    return bfc_forth_ior(bfc_os_rename(from, to));
}

/* Gives the widest method that the file allows. */
static void bfc_forth_status(bfc_int address, bfc_int count, bfc_int *method, bfc_int *ior,
                             const char *at) {
    char room[BFC_FORTH_PATH_BYTES];
    const char *path = bfc_forth_path(address, count, room, at);
    bool writes = bfc_os_may_write(path), reads = bfc_os_may_read(path);
    *ior = bfc_forth_ior(reads || writes);
    *method = writes ? (reads ? 2 : 4) : 0;
}
