/* Strings: sequences of codes. As in sequence.h, the first argument is taken over. */
#pragma once
#include "output.h"
#include "value/slice.h"

BFC_NOINLINE static bfc_sequence *bfc_append_any_code(bfc_sequence *string, bfc_int code,
                                                      const char *at) {
    if (string->length + string->capacity == 0 && code < 256 &&
        bfc_is_small(BFC_BYTES, BFC_SPARE_BYTES)) {
        string = bfc_new_small(BFC_BYTES, BFC_SPARE_BYTES);
    } else {
        string = bfc_reserve(string, code < 256 ? BFC_BYTES : BFC_CODES, 1, at);
    }
    bfc_add_element(string, bfc_char_value(code));
    return string;
}

static inline bfc_sequence *bfc_append_code(bfc_sequence *string, bfc_int code, const char *at) {
    if (BFC_LIKELY(code < 256 && bfc_has_room(string, BFC_BYTES, 1))) {
        ((unsigned char *)string->elements)[string->length++] = (unsigned char)code;
        return string;
    }
    return bfc_append_any_code(string, code, at);
}

static bfc_sequence *bfc_append_bytes(bfc_sequence *string, const char *bytes, size_t count,
                                      const char *at) {
    bfc_check_length(count, at);
    if (count == 0) return string;
    bfc_sequence tail = BFC_STATIC(BFC_BYTES, (uint32_t)count, bytes);
    string = bfc_reserve(string, BFC_BYTES, count, at);
    bfc_add_elements(string, &tail, 0, count);
    return string;
}

static bfc_sequence *bfc_append_digits(bfc_sequence *string, bfc_int number, const char *at) {
    char digits[BFC_DECIMAL_BYTES], *end = digits + sizeof digits;
    char *start = bfc_format_decimal(number, end);
    bfc_sequence written = BFC_STATIC(BFC_BYTES, (uint32_t)(end - start), start);
    return bfc_concatenate_bytes(string, &written, at);
}

static inline bfc_sequence *bfc_append_decimal(bfc_sequence *string, bfc_int number,
                                               const char *at) {
    if (BFC_LIKELY((bfc_unsigned)number < 10)) return bfc_append_code(string, '0' + number, at);
    return bfc_append_digits(string, number, at);
}

/* A single is the one string of its code. It is never freed, so taking text apart costs no
 * allocation, and two singles are equal only if they are the same. These are those of the bytes. */
static bfc_sequence bfc_singles[256];

BFC_COLD static void bfc_make_singles(void) {
    static unsigned char bytes[256];
    for (int code = 0; code < 256; code++) {
        bytes[code] = (unsigned char)code;
        bfc_singles[code] = (bfc_sequence)BFC_STATIC(BFC_BYTES, 1, &bytes[code]);
    }
}

BFC_NOINLINE static bfc_sequence *bfc_wide_single(bfc_int code) {
    enum { PAGE = 1024 };
    static struct {
        bfc_sequence string;
        uint32_t code;
    } * pages[0x110000 / PAGE];
    size_t page = (size_t)code / PAGE, place = (size_t)code % PAGE;
    if (!pages[page]) pages[page] = bfc_allocate_zeroed(PAGE, sizeof **pages);
    pages[page][place].code = (uint32_t)code;
    pages[page][place].string = (bfc_sequence)BFC_STATIC(BFC_CODES, 1, &pages[page][place].code);
    return &pages[page][place].string;
}

static inline bfc_sequence *bfc_single(bfc_int code) {
    if (code >= 256) return bfc_wide_single(code);
    if (BFC_UNLIKELY(bfc_singles[0].length == 0)) bfc_make_singles();
    return &bfc_singles[code];
}

static inline bfc_sequence *bfc_append_single(bfc_sequence *string, const bfc_sequence *single,
                                              const char *at) {
    return bfc_append_code(string, bfc_code_at(single, 0), at);
}

/* Takes over the string. */
static inline bfc_sequence *bfc_prepend_code(bfc_int code, bfc_sequence *string, const char *at) {
    return bfc_concatenate(bfc_single(code), string, at);
}

static inline bool bfc_is_digit(bfc_int code) { return code >= '0' && code <= '9'; }

/* Space, tab, LF, VT, FF or CR. */
static inline bool bfc_is_space(bfc_int code) {
    return code == ' ' || (code >= '\t' && code <= '\r');
}

/* Where the run of digits that starts at `index` ends. */
static inline bfc_int bfc_skip_digits(const bfc_sequence *string, bfc_int index) {
    while (index < bfc_length(string) && bfc_is_digit(bfc_code_at(string, index))) index++;
    return index;
}

/* Reads the digits from `start` to `end` as a 64-bit integer. False if that is too small. */
static inline bool bfc_parse_digits(const bfc_sequence *string, bfc_int start, bfc_int end,
                                    bool negative, int64_t *number) {
    uint64_t magnitude = 0, limit = (uint64_t)INT64_MAX + negative;
    for (bfc_int i = start; i < end; i++) {
        if (magnitude > limit / 10) return false;
        magnitude = magnitude * 10 + (uint64_t)(bfc_code_at(string, i) - '0');
    }
    *number = (int64_t)(negative ? 0 - magnitude : magnitude);
    return magnitude <= limit;
}

/* Reads the ASCII from `start` to `end`, which is known to be a decimal number. */
static double bfc_parse_float(const bfc_sequence *string, bfc_int start, bfc_int end) {
    char *text = bfc_allocate_zeroed((size_t)(end - start) + 1, 1);
    for (bfc_int i = start; i < end; i++) text[i - start] = (char)bfc_code_at(string, i);
    double number = strtod(text, NULL);
    free(text);
    return number;
}
