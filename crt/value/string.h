/* Strings: sequences of codes. As in sequence.h, the first argument is taken over. */
#pragma once
#include "output.h"
#include "value/sequence.h"

static inline bfc_sequence *bfc_append_code(bfc_sequence *string, bfc_int code, const char *at) {
    if (BFC_LIKELY(code < 256 && bfc_has_room(string, BFC_BYTES, 1))) {
        ((unsigned char *)string->elements)[string->length++] = (unsigned char)code;
        return string;
    }
    string = bfc_reserve(string, code < 256 ? BFC_BYTES : BFC_CODES, 1, at);
    bfc_add_element(string, bfc_char_value(code));
    return string;
}

static bfc_sequence *bfc_append_bytes(bfc_sequence *string, const char *bytes, size_t count,
                                      const char *at) {
    bfc_check_length(count, at);
    bfc_sequence tail = BFC_STATIC(BFC_BYTES, (uint32_t)count, bytes);
    return bfc_join(string, &tail, at);
}

static bfc_sequence *bfc_append_decimal(bfc_sequence *string, bfc_int number, const char *at) {
    char digits[BFC_DECIMAL_BYTES], *end = digits + sizeof digits;
    char *start = bfc_format_decimal(number, end);
    return bfc_append_bytes(string, start, (size_t)(end - start), at);
}

/* The string of one code. Those of one byte are static, so taking text apart allocates nothing. */
static inline bfc_sequence *bfc_single(bfc_int code) {
    static unsigned char bytes[256];
    static bfc_sequence singles[256];
    if (code >= 256) return bfc_append_code(bfc_new_sequence(BFC_CODES, 1), code, NULL);
    if (BFC_UNLIKELY(singles[code].length == 0)) {
        bytes[code] = (unsigned char)code;
        singles[code] = (bfc_sequence)BFC_STATIC(BFC_BYTES, 1, &bytes[code]);
    }
    return &singles[code];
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
