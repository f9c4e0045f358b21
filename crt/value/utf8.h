/* Strings to and from the standard streams, as UTF-8. */
#pragma once
#include "input.h"
#include "platform/cells.h"
#include "value/string.h"

/* What is added to an input byte that is not UTF-8, to make its code. If it is not 0, such a code
 * is written back as that byte. */
#ifndef BFC_STRAY_BYTE_BASE
#define BFC_STRAY_BYTE_BASE 0
#endif

/* Writes the bytes of a code, and gives their number. */
static int bfc_encode(bfc_int code, char bytes[4]) {
    bool is_stray = BFC_STRAY_BYTE_BASE != 0 && code >> 7 == (BFC_STRAY_BYTE_BASE + 0x80) >> 7;
    int count = code < 0x80 || is_stray ? 1 : code < 0x800 ? 2 : code < 0x10000 ? 3 : 4;
    for (int i = count - 1; i > 0; i--, code >>= 6) bytes[i] = (char)(0x80 | (code & 0x3f));
    bytes[0] = (char)(count == 1 ? code & 0xff : (0xf00 >> count & 0xf0) | code);
    return count;
}

static inline void bfc_put_code(bfc_int code) {
    if (BFC_LIKELY(code < 0x80)) {
        bfc_put_byte((int)code);
    } else {
        char bytes[4];
        bfc_put_bytes(bytes, (size_t)bfc_encode(code, bytes));
    }
}

static void bfc_put_string(const bfc_sequence *string) {
    for (bfc_int i = 0; i < bfc_length(string); i++) bfc_put_code(bfc_code_at(string, i));
}

/* The bytes that followed the start of a broken sequence. Each is a stray byte of its own. */
static struct { int bytes[3], next, count; } bfc_strays;

/* The character that starts with a byte above 127. */
BFC_NOINLINE static bfc_int bfc_get_long_code(int first) {
    int more = first > 0xf4 ? 0 : first >= 0xf0 ? 3 : first >= 0xe0 ? 2 : first >= 0xc2 ? 1 : 0;
    /* The second byte rules out long forms of short codes, surrogates, and codes too large. */
    int lowest = first == 0xe0 ? 0xa0 : first == 0xf0 ? 0x90 : 0x80;
    int highest = first == 0xed ? 0x9f : first == 0xf4 ? 0x8f : 0xbf;
    bfc_int code = first & 0x3f >> more;
    int read = 0;
    for (; read < more; read++, lowest = 0x80, highest = 0xbf) {
        int byte = bfc_peek_byte();
        if (byte < lowest || byte > highest) break;
        bfc_strays.bytes[read] = bfc_get_byte();
        code = code << 6 | (byte & 0x3f);
    }
    if (more > 0 && read == more) return code;
    bfc_strays.next = 0;
    bfc_strays.count = read;
    return BFC_STRAY_BYTE_BASE + first;
}

/* The next character of input, or -1 at its end. */
static inline bfc_int bfc_get_code(void) {
    if (BFC_UNLIKELY(bfc_strays.next < bfc_strays.count)) {
        return BFC_STRAY_BYTE_BASE + bfc_strays.bytes[bfc_strays.next++];
    }
    int byte = bfc_get_byte();
    return BFC_LIKELY(byte < 0x80) ? byte : bfc_get_long_code(byte);
}

/* How many of the bytes that wait in the buffer are ASCII, and not the delimiter. */
static inline size_t bfc_plain_input(bfc_int delimiter) {
    if (bfc_strays.next < bfc_strays.count) return 0;
    const unsigned char *start = bfc_input + bfc_input_next, *end = bfc_input + bfc_input_length;
    const unsigned char *next = start;
    while (delimiter < 0 && end - next >= 8 &&
           !(bfc_load_little(next, 8) & UINT64_C(0x8080808080808080)))
        next += 8;
    while (next < end && *next < 0x80 && *next != delimiter) next++;
    return (size_t)(next - start);
}

/* The input up to `delimiter`, which is dropped, or up to its end. `found` says which. */
static bfc_sequence *bfc_get_until(bfc_int delimiter, bool *found, const char *at) {
    bfc_sequence *text = &bfc_empty;
    bfc_int code = 0;
    while (code >= 0 && code != delimiter) {
        size_t count = bfc_plain_input(delimiter);
        text = bfc_append_bytes(text, (const char *)bfc_input + bfc_input_next, count, at);
        bfc_input_next += count;
        code = bfc_get_code();
        if (code >= 0 && code != delimiter) text = bfc_append_code(text, code, at);
    }
    *found = code >= 0;
    return text;
}
