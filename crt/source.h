/* A source file that is read at run time, however it was saved. It gives what bfc itself would. */
#pragma once
#include "memory.h"
#include "value/utf8.h"

/* Bytes in a block of the heap. */
typedef struct {
    char *bytes;
    size_t size;
} bfc_source;

static inline bool bfc_ends_line(int byte) { return byte == '\n' || byte == '\r'; }

static bool bfc_source_has(bfc_source source, size_t offset, const char *bytes, size_t count) {
    return source.size - offset >= count && memcmp(source.bytes + offset, bytes, count) == 0;
}

/* How many bytes a code unit has, and their order. */
typedef struct {
    size_t width;
    bool is_big_endian;
} bfc_encoding;

static uint32_t bfc_source_unit(bfc_source source, size_t offset, bfc_encoding encoding) {
    uint32_t unit = 0;
    for (size_t i = 0; i < encoding.width; i++) {
        size_t place = encoding.is_big_endian ? i : encoding.width - 1 - i;
        unit = unit << 8 | (unsigned char)source.bytes[offset + place];
    }
    return unit;
}

static bool bfc_source_is_ascii(uint32_t code) { return code >= '\t' && code <= '~'; }

/* How much speaks for UTF-16 without a mark. src/source/decode.rs gives the reasons. */
static int64_t bfc_source_evidence(bfc_source source, bfc_encoding encoding) {
    bool has_wide_ends =
        source.size >= 2 && bfc_source_is_ascii(bfc_source_unit(source, 0, encoding)) &&
        bfc_source_is_ascii(bfc_source_unit(source, source.size / 2 * 2 - 2, encoding));
    int64_t evidence = -(int64_t)(source.size % 2);
    for (size_t offset = 0; offset + 1 < source.size; offset += 2) {
        uint32_t unit = bfc_source_unit(source, offset, encoding);
        uint32_t high = unit >> 8, low = unit & 255;
        bool has_blank = high == ' ' || high == '\n' || low == ' ' || low == '\n';
        bool is_narrow = has_blank && bfc_source_is_ascii(high) && bfc_source_is_ascii(low);
        evidence += bfc_source_is_ascii(unit) - (unit == 0 || (is_narrow && !has_wide_ends));
    }
    return evidence;
}

static bfc_encoding bfc_source_encoding(bfc_source source) {
    static const bfc_encoding wide[] = {{4, false}, {4, true}, {2, false}, {2, true}};
    for (int i = 0; i < 4; i++) {
        bool has_unit = source.size >= wide[i].width;
        if (has_unit && bfc_source_unit(source, 0, wide[i]) == 0xfeff) return wide[i];
    }
    int64_t little = bfc_source_evidence(source, wide[2]),
            big = bfc_source_evidence(source, wide[3]);
    if (little >= 2 || big >= 2) return wide[little >= big ? 2 : 3];
    return (bfc_encoding){1, false};
}

/* Takes over UTF-16 or UTF-32, and gives UTF-8. */
static bfc_source bfc_source_narrow(bfc_source wide, bfc_encoding encoding) {
    bfc_source text = {bfc_reallocate(NULL, wide.size, 2), 0};
    for (size_t offset = 0; offset + encoding.width <= wide.size; offset += encoding.width) {
        uint32_t code = bfc_source_unit(wide, offset, encoding);
        if (encoding.width == 2 && code >> 10 == 0x36 && offset + 4 <= wide.size) {
            uint32_t second = bfc_source_unit(wide, offset + 2, encoding);
            if (second >> 10 == 0x37) {
                code = 0x10000 + ((code & 0x3ff) << 10 | (second & 0x3ff));
                offset += 2;
            }
        }
        bool is_character = code <= 0x10ffff && code >> 11 != 0x1b;
        text.size +=
            (size_t)bfc_encode(is_character ? (bfc_int)code : 0xfffd, text.bytes + text.size);
    }
    free(wide.bytes);
    return text;
}

/* Takes over a file's bytes. Gives 8-bit text with LF line ends, and without a byte-order mark, a
 * last Ctrl-Z or the text of a `#!` line. */
static bfc_source bfc_decode_source(bfc_source file) {
    if (file.size == 0) return file;
    bfc_encoding encoding = bfc_source_encoding(file);
    if (encoding.width > 1) file = bfc_source_narrow(file, encoding);
    while (file.size > 0 && file.bytes[file.size - 1] == 0x1a) file.size--;
    /* In a file that has an LF, a lone CR stays for the lexer: it may be a literal's data. */
    char carriage_return = memchr(file.bytes, '\n', file.size) ? '\r' : '\n';
    size_t next = 0, kept = 0;
    while (bfc_source_has(file, next, "\xef\xbb\xbf", 3)) next += 3;
    bool is_for_shell = bfc_source_has(file, next, "#!", 2);
    for (; next < file.size; next++) {
        char byte = file.bytes[next] == '\r' ? carriage_return : file.bytes[next];
        is_for_shell &= !bfc_ends_line(byte);
        if (!is_for_shell && !bfc_source_has(file, next, "\r\n", 2)) file.bytes[kept++] = byte;
    }
    return (bfc_source){file.bytes, kept};
}
