/* A source file that is read at run time, however it was saved, as bytes with LF line ends. */
#pragma once
#include "bogusforth/values.h"
#include "value/utf8.h"

static bool bfc_bogus_starts_with(const bfc_sequence *text, bfc_int index, const char *prefix) {
    size_t length = strlen(prefix);
    return text->length - (size_t)index >= length &&
           memcmp(bfc_bogus_bytes(text) + index, prefix, length) == 0;
}

/* `high` is the place of the high byte within a unit. */
static bfc_sequence *bfc_bogus_from_utf16(const bfc_sequence *file, int high, const char *at) {
    const unsigned char *bytes = bfc_bogus_bytes(file);
    bfc_sequence *text = &bfc_empty;
    for (bfc_int i = 2, first_half = 0; i + 1 < bfc_length(file); i += 2) {
        bfc_int code = bytes[i + high] << 8 | bytes[i + 1 - high];
        if (code >> 10 == 0x36) {
            first_half = code & 0x3ff;
            continue;
        }
        if (code >> 10 == 0x37) code = 0x10000 + (first_half << 10 | (code & 0x3ff));
        char utf8[4];
        text = bfc_append_bytes(text, utf8, (size_t)bfc_encode(code, utf8), at);
    }
    return text;
}

/* Takes over the file. */
static bfc_sequence *bfc_bogus_decode(bfc_sequence *file, const char *at) {
    if (bfc_bogus_starts_with(file, 0, "\xff\xfe") || bfc_bogus_starts_with(file, 0, "\xfe\xff")) {
        bfc_set_sequence(&file, bfc_bogus_from_utf16(file, bfc_bogus_bytes(file)[0] == 0xff, at));
    }
    const unsigned char *bytes = bfc_bogus_bytes(file);
    bfc_int end = bfc_length(file);
    while (end > 0 && bytes[end - 1] == 0x1a) end--;
    /* A lone CR ends a line only in a file without any LF. */
    int carriage_return = memchr(bytes, '\n', file->length) ? '\r' : '\n';
    bfc_sequence *text = &bfc_empty;
    for (bfc_int i = bfc_bogus_starts_with(file, 0, "\xef\xbb\xbf") ? 3 : 0; i < end; i++) {
        if (!bfc_bogus_starts_with(file, i, "\r\n")) {
            text = bfc_append_code(text, bytes[i] == '\r' ? carriage_return : bytes[i], at);
        }
    }
    bfc_release_sequence(file);
    return text;
}
