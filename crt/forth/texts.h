/* The source files of a program that is interpreted on: those that the build has embedded, and
 * those that the binary finds. */
#pragma once
#include "forth/blanks.h"
#include "forth/files.h"

#include <stdio.h>

typedef struct {
    const char *name, *bytes;
    size_t size;
    /* The number of the first text that is the same file. */
    bfc_int number;
    /* If set, the file to read in place of what the build saw. */
    char *path;
    char *owned_bytes;
} bfc_forth_text;

static bfc_forth_text *bfc_forth_texts;
static bfc_int bfc_forth_text_count;

/* The interpreter's place: an offset in a text or, if `text` is negative, in a line of stdin. */
static bfc_int bfc_forth_text_here, bfc_forth_offset_here;

static void bfc_forth_locate(bfc_int text, bfc_int offset) {
    bfc_forth_text_here = text;
    bfc_forth_offset_here = offset;
    bfc_forth_position = NULL;
}

static const char *bfc_forth_text_position(void) {
    static char position[BFC_FORTH_PATH_BYTES + 48];
    const char *name = "<stdin>";
    long long line = bfc_neg(bfc_forth_text_here), column = bfc_add(bfc_forth_offset_here, 1);
    if (bfc_forth_text_here >= 0 && bfc_forth_text_here < bfc_forth_text_count) {
        const bfc_forth_text *text = &bfc_forth_texts[bfc_forth_text_here];
        name = text->name;
        line = column = 1;
        for (size_t next = 0; next < text->size && (bfc_int)next < bfc_forth_offset_here; next++) {
            bool ends_line = bfc_ends_line(text->bytes[next]);
            line += ends_line;
            column = ends_line ? 1 : column + ((text->bytes[next] & 0xc0) != 0x80);
        }
    }
    snprintf(position, sizeof position, "%s:%ld:%ld", name, (long)line, (long)column);
    return position;
}

static const bfc_forth_text *bfc_forth_text_of(bfc_int number) {
    return number >= 0 && number < bfc_forth_text_count ? &bfc_forth_texts[number] : NULL;
}

static bfc_int bfc_forth_line_number(bfc_int number, bfc_int offset) {
    const bfc_forth_text *text = bfc_forth_text_of(number);
    bfc_int line = text ? 1 : bfc_neg(number);
    for (size_t next = 0; text && next < text->size && (bfc_int)next < offset; next++) {
        line += bfc_ends_line(text->bytes[next]);
    }
    return line;
}

static bfc_int bfc_forth_text_name(bfc_int number, bfc_int address, bfc_int room, const char *at) {
    const char *name = bfc_forth_text_of(number) ? bfc_forth_text_of(number)->name : "";
    bfc_int length = (bfc_int)strlen(name) < room ? (bfc_int)strlen(name) : room;
    memcpy(bfc_forth_range(address, length, at), name, bfc_forth_count(length));
    return length;
}

static char *bfc_forth_copy_of(const char *text) {
    return strcpy(bfc_reallocate(NULL, strlen(text) + 1, 1), text);
}

static const char *bfc_forth_without_dot(const char *path) {
    while (path[0] == '.' && path[1] == '/') path += 2;
    return path;
}

/* Whether one path is the other with more folders before it. */
static bool bfc_forth_ends_alike(const char *a, const char *b) {
    if (strlen(a) < strlen(b)) return bfc_forth_ends_alike(b, a);
    const char *tail = a + strlen(a) - strlen(b);
    return strcmp(tail, b) == 0 && (tail == a || tail[-1] == '/');
}

static void bfc_forth_distrust_text(const char *path) {
    for (bfc_int index = 1; index < bfc_forth_text_count; index++) {
        bfc_forth_text *text = &bfc_forth_texts[bfc_forth_texts[index].number];
        bool is_it = bfc_forth_ends_alike(bfc_forth_texts[index].name, bfc_forth_without_dot(path));
        if (is_it && !text->path) text->path = bfc_forth_copy_of(path);
    }
}

static bfc_forth_text *bfc_forth_add_text(const char *name, const char *bytes, size_t size,
                                          bfc_int number) {
    size_t count = (size_t)++bfc_forth_text_count;
    bfc_forth_texts = bfc_reallocate(bfc_forth_texts, count, sizeof *bfc_forth_texts);
    bfc_forth_texts[count - 1] = (bfc_forth_text){name, bytes, size, number, NULL, NULL};
    bfc_forth_on_change = bfc_forth_distrust_text;
    bfc_forth_find_position = bfc_forth_text_position;
    return &bfc_forth_texts[count - 1];
}

/* Makes the rest of a stream a text's content, and gives an ior. */
static bfc_int bfc_forth_fill_text(bfc_forth_text *text, FILE *stream) {
    size_t size = 0, room = 0;
    for (int byte; (byte = bfc_forth_get(stream)) >= 0;) {
        if (size == room) {
            room += size + 4096;
            text->owned_bytes = bfc_reallocate(text->owned_bytes, room, 1);
        }
        text->owned_bytes[size++] = (char)byte;
    }
    bfc_source source = bfc_decode_source((bfc_source){text->owned_bytes, size});
    text->bytes = text->owned_bytes = source.bytes;
    text->size = bfc_forth_plain_blanks(source).size;
    return bfc_forth_ior(!stream || !ferror(stream));
}

static bfc_int bfc_forth_try_text(const char *name, bfc_int *number) {
    bfc_int index = 0;
    while (index < bfc_forth_text_count && strcmp(bfc_forth_texts[index].name, name) != 0) index++;
    bool is_known = index < bfc_forth_text_count;
    *number = is_known ? bfc_forth_texts[index].number : index;
    const char *path = is_known ? bfc_forth_texts[*number].path : name;
    if (!path) return 0;
    FILE *stream = fopen(path, "rb");
    if (!stream) return bfc_forth_ior(false);
    if (!is_known) {
        char *copy = bfc_forth_copy_of(name);
        bfc_forth_add_text(copy, NULL, 0, index)->path = copy;
    }
    bfc_int ior = bfc_forth_fill_text(&bfc_forth_texts[*number], stream);
    fclose(stream);
    return ior;
}

/* Seeks a file among those that the build took from its search path, then along GFORTHPATH. */
static bfc_int bfc_forth_try_libraries(const char *name, bfc_int places, bfc_int *number) {
    char path[2 * BFC_FORTH_PATH_BYTES];
    snprintf(path, sizeof path, "<library>/%s", name);
    bfc_int ior = bfc_forth_try_text(path, number);
    const char *rest = places == BFC_FORTH_ALL_LIBRARIES ? getenv("GFORTHPATH") : NULL;
    while (ior != 0 && rest && *rest) {
        size_t length = strcspn(rest, BFC_OS_PATH_SEPARATOR);
        snprintf(path, sizeof path, "%.*s/%s", (int)length, rest, name);
        if (length > 0) ior = bfc_forth_try_text(path, number);
        rest += length + (rest[length] != '\0');
    }
    return ior;
}

static void bfc_forth_open_text(bfc_int address, bfc_int count, bfc_int including, bfc_int places,
                                bfc_int *number, bfc_int *ior, const char *at) {
    char room[BFC_FORTH_PATH_BYTES], beside[2 * BFC_FORTH_PATH_BYTES];
    const char *name = bfc_forth_without_dot(bfc_forth_path(address, count, room, at));
    if (places != BFC_FORTH_NEARBY) {
        *ior = bfc_forth_try_libraries(name, places, number);
        return;
    }
    bool has_outer = including >= 0 && including < bfc_forth_text_count && name[0] != '/';
    const char *outer = has_outer ? bfc_forth_texts[including].name : "";
    const char *slash = strrchr(outer, '/');
    snprintf(beside, sizeof beside, "%.*s%s", slash ? (int)(slash + 1 - outer) : 0, outer, name);
    *ior = bfc_forth_try_text(beside, number);
    if (*ior != 0) *ior = bfc_forth_try_text(name, number);
}

static void bfc_forth_file_text(bfc_int fid, bfc_int *number, bfc_int *ior) {
    FILE *stream;
    *number = bfc_forth_text_count;
    *ior = bfc_forth_ior(bfc_forth_source(fid, &stream));
    if (*ior != 0) return;
    *ior = bfc_forth_fill_text(bfc_forth_add_text("<file>", NULL, 0, *number), stream);
}

/* Copies what fits of the line at `offset`. Gives its length, and the next offset or -1. */
static void bfc_forth_text_line(bfc_int number, bfc_int offset, bfc_int address, bfc_int room,
                                bfc_int *length, bfc_int *next, const char *at) {
    *length = 0;
    *next = -1;
    if (number < 0 || number >= bfc_forth_text_count) return;
    const bfc_forth_text *text = &bfc_forth_texts[number];
    if ((uint64_t)offset >= text->size) return;
    const char *line = text->bytes + offset, *end = memchr(line, '\n', text->size - (size_t)offset);
    bfc_int size = end ? end - line : (bfc_int)text->size - offset;
    *next = offset + size + 1;
    *length = size;
    if (size > room) size = room;
    memcpy(bfc_forth_range(address, size, at), line, bfc_forth_count(size));
}
