/* BogusForth's files and directories, and the log of lines. */
#pragma once
#include "bogusforth/console.h"
#include "platform/directory.h"
#include "source.h"
#include "value/array.h"

/* A name as a C string, which the caller frees. */
static char *bfc_bogus_path(const bfc_sequence *name) {
    return memcpy(bfc_allocate_zeroed((size_t)name->length + 1, 1), name->elements, name->length);
}

/* Fails with the reason that errno gives. */
BFC_COLD static _Noreturn void bfc_bogus_cannot_open(const bfc_sequence *name, const char *at) {
    const char *reason = strerror(errno);
    bfc_sequence *message =
        bfc_join(bfc_append_bytes(&bfc_empty, "cannot open `", 13, at), name, at);
    bfc_fail_with(bfc_append_bytes(message, "`", 2, at)->elements, reason, at);
}

/* The same as `bfc_bogus_path`, but a name that C would cut short at a NUL fails. */
static char *bfc_bogus_whole_path(const bfc_sequence *name, const char *at) {
    errno = EINVAL;
    if (memchr(name->elements, '\0', name->length)) bfc_bogus_cannot_open(name, at);
    return bfc_bogus_path(name);
}

#include <stdio.h>
static FILE *bfc_bogus_open(const bfc_sequence *name, const char *mode, const char *at) {
    char *path = bfc_bogus_whole_path(name, at);
    FILE *file = fopen(path, mode);
    if (!file) bfc_bogus_cannot_open(name, at);
    free(path);
    return file;
}

static bfc_sequence *bfc_bogus_read_file(const bfc_sequence *name, const char *at) {
    FILE *file = bfc_bogus_open(name, "rb", at);
    bfc_sequence *content = &bfc_empty;
    char part[4096];
    for (size_t count; (count = fread(part, 1, sizeof part, file)) > 0;) {
        content = bfc_append_bytes(content, part, count, at);
    }
    if (ferror(file) || fclose(file) != 0) bfc_bogus_cannot_open(name, at);
    return content;
}

static bfc_sequence *bfc_bogus_read_source(const bfc_sequence *name, const char *at) {
    bfc_sequence *file = bfc_bogus_read_file(name, at);
    bfc_source source = {bfc_reallocate(NULL, file->length, 1), file->length};
    memcpy(source.bytes, file->elements, source.size);
    bfc_release_sequence(file);
    source = bfc_decode_source(source);
    bfc_sequence *text = bfc_append_bytes(&bfc_empty, source.bytes, source.size, at);
    free(source.bytes);
    return text;
}

/* Takes over the content. */
static void bfc_bogus_write_file(const bfc_sequence *name, const char *mode, bfc_sequence *content,
                                 const char *at) {
    FILE *file = bfc_bogus_open(name, mode, at);
    bool is_written = fwrite(content->elements, 1, content->length, file) == content->length;
    if (!is_written || fclose(file) != 0) bfc_bogus_cannot_open(name, at);
    bfc_release_sequence(content);
}

/* ( name -- ) */
static void bfc_bogus_show_file(const bfc_sequence *name, const char *at) {
    bfc_sequence *content = bfc_bogus_read_file(name, at);
    bfc_put_bytes(content->elements, content->length);
    bfc_release_sequence(content);
}

/* ( name -- ) writes a program that pushes the stack again. */
static void bfc_bogus_yield(const bfc_sequence *name, const char *at) {
    bfc_sequence *text = &bfc_empty;
    for (const bfc_value *item = bfc_floor; item < bfc_top; item++) {
        if (item->kind == BFC_INT && item->as.integer < 0) {
            char digits[BFC_DECIMAL_BYTES], *end = digits + sizeof digits;
            const char *magnitude = bfc_format_decimal(item->as.integer, end) + 1;
            text = bfc_append_code(bfc_append_bytes(text, magnitude, (size_t)(end - magnitude), at),
                                   '\\', at);
        } else {
            text = bfc_bogus_append_quoted(text, *item, at);
        }
        text = bfc_append_code(text, '\n', at);
    }
    bfc_bogus_write_file(name, "wb", text, at);
}

/* ( name -- ) */
static void bfc_bogus_change_directory(const bfc_sequence *name, const char *at) {
    char *path = bfc_bogus_whole_path(name, at);
    if (!bfc_os_change_directory(path)) bfc_bogus_cannot_open(name, at);
    free(path);
}

/* ( -- ) */
static void bfc_bogus_print_directory(const char *at) {
    static char path[1 << 15];
    if (!bfc_os_working_directory(path, sizeof path)) bfc_bogus_cannot_open(bfc_single('.'), at);
    bfc_put_text(path);
    bfc_put_byte('\n');
}

static void bfc_bogus_add_entry(const char *name, void *entries) {
    if (strcmp(name, ".") == 0 || strcmp(name, "..") == 0) return;
    bfc_sequence **array = entries,
                 *entry = bfc_append_bytes(&bfc_empty, name, strlen(name), bfc_program_name);
    *array = bfc_append(*array, bfc_string_value(entry), bfc_program_name);
}

static int bfc_bogus_compare_entries(const void *a, const void *b) {
    return bfc_compare_strings(((const bfc_value *)a)->as.sequence,
                               ((const bfc_value *)b)->as.sequence);
}

/* ( -- ) */
static void bfc_bogus_list_directory(const char *at) {
    bfc_sequence *entries = bfc_new_array(0);
    if (!bfc_os_list_directory(bfc_bogus_add_entry, &entries)) {
        bfc_bogus_cannot_open(bfc_single('.'), at);
    }
    qsort(entries->elements, entries->length, sizeof(bfc_value), bfc_bogus_compare_entries);
    for (bfc_int i = 0; i < bfc_length(entries); i++) {
        bfc_bogus_print(bfc_peek(entries, i));
        bfc_put_byte('\n');
    }
    bfc_release_sequence(entries);
}

static bfc_sequence bfc_bogus_first_buffer = BFC_STATIC(BFC_BYTES, 6, "bf.buf");
static bfc_sequence *bfc_bogus_buffer_name = &bfc_bogus_first_buffer;

/* ( name -- ) */
static void bfc_bogus_set_buffer(bfc_sequence *name) {
    bfc_set_sequence(&bfc_bogus_buffer_name, bfc_retain_sequence(name));
}

/* ( -- name ) */
static bfc_sequence *bfc_bogus_buffer(void) { return bfc_retain_sequence(bfc_bogus_buffer_name); }

static bool bfc_bogus_is_logging;

static void bfc_bogus_switch_logging(void) { bfc_bogus_is_logging = !bfc_bogus_is_logging; }

static void bfc_bogus_log(const bfc_sequence *line, const char *at) {
    if (!bfc_bogus_is_logging) return;
    bfc_bogus_write_file(bfc_bogus_buffer_name, "ab",
                         bfc_append_code(bfc_join(&bfc_empty, line, at), '\n', at), at);
}

/* ( -- s ) */
static bfc_sequence *bfc_bogus_read_logged_line(const char *at) {
    if (bfc_peek_byte() < 0) return &bfc_empty;
    bfc_sequence *line = bfc_bogus_read_line(at);
    bfc_bogus_log(line, at);
    return line;
}
