/* Conversions to $0M's ints, doubles and chars. */
#pragma once
#include "som/text.h"

static inline bfc_int bfc_som_check_char(bfc_int code, const char *at) {
    if (BFC_UNLIKELY((bfc_unsigned)code > 0x10ffff)) {
        bfc_fail_showing("out of range: no char has the code %", code, 0, at);
    }
    return code;
}

BFC_COLD static _Noreturn void bfc_som_fail_truncation(double x, const char *at) {
    bfc_sequence *text = bfc_som_append_double(&bfc_empty, x, at);
    bfc_fail_text("out of range: the number is no int", text, "", at);
}

static inline bfc_int bfc_som_truncate(double x, const char *at) {
    if (BFC_UNLIKELY(!(x >= -0x1p63 && x < 0x1p63))) bfc_som_fail_truncation(x, at);
    return (bfc_int)x;
}

/* Whether the code at `index` is one of the two. */
static bool bfc_som_has(const bfc_sequence *text, bfc_int index, int one, int other) {
    return index < bfc_length(text) &&
           (bfc_code_at(text, index) == one || bfc_code_at(text, index) == other);
}

/* Where the parts of a number lie in a text. */
typedef struct {
    bfc_int start, digits, point, end;
} bfc_som_numeral;

/* Fails unless the text is one number, with nothing but white space around it. */
static bfc_som_numeral bfc_som_find_numeral(const bfc_sequence *text, const char *at) {
    bfc_int length = bfc_length(text), start = 0;
    while (start < length && bfc_is_space(bfc_code_at(text, start))) start++;
    bfc_int digits = start + bfc_som_has(text, start, '+', '-'),
            point = bfc_skip_digits(text, digits);
    bool has_point = bfc_som_has(text, point, '.', '.');
    bfc_int end = bfc_skip_digits(text, point + has_point);
    bool has_digits = end - digits > has_point;
    if (bfc_som_has(text, end, 'e', 'E')) {
        bfc_int exponent = end + 1 + bfc_som_has(text, end + 1, '+', '-');
        if (bfc_skip_digits(text, exponent) > exponent) end = bfc_skip_digits(text, exponent);
    }
    bfc_int rest = end;
    while (rest < length && bfc_is_space(bfc_code_at(text, rest))) rest++;
    if (!has_digits || rest < length) {
        bfc_fail_text("expected a string that holds a number", text, "\"", at);
    }
    return (bfc_som_numeral){start, digits, point, end};
}

/* ( string -- double ) */
static double bfc_som_parse_double(const bfc_sequence *text, const char *at) {
    bfc_som_numeral numeral = bfc_som_find_numeral(text, at);
    return bfc_parse_float(text, numeral.start, numeral.end);
}

/* ( string -- int ) */
static bfc_int bfc_som_parse_int(const bfc_sequence *text, const char *at) {
    bfc_som_numeral numeral = bfc_som_find_numeral(text, at);
    if (numeral.point < numeral.end) return bfc_som_truncate(bfc_som_parse_double(text, at), at);
    int64_t number;
    if (!bfc_parse_digits(text, numeral.digits, numeral.end,
                          bfc_code_at(text, numeral.start) == '-', &number)) {
        bfc_fail_text("out of range: the number is no int", text, "", at);
    }
    return number;
}

/* ( number-or-string -- int ) */
static inline bfc_int bfc_som_to_int(bfc_value x, const char *at) {
    if (x.kind == BFC_STRING) return bfc_som_parse_int(x.as.sequence, at);
    return x.kind == BFC_FLOAT ? bfc_som_truncate(x.as.real, at) : x.as.integer;
}

/* ( number-or-string -- double ) */
static inline double bfc_som_to_double(bfc_value x, const char *at) {
    return x.kind == BFC_STRING ? bfc_som_parse_double(x.as.sequence, at) : bfc_as_float(x);
}

/* ( number-or-string -- char ) */
static inline bfc_int bfc_som_to_char(bfc_value x, const char *at) {
    if (x.kind == BFC_STRING) {
        bfc_int first = bfc_is_filled(x.as.sequence) ? bfc_code_at(x.as.sequence, 0) : -1;
        return bfc_som_check_char(first, at);
    }
    return bfc_som_check_char(x.kind == BFC_FLOAT ? bfc_som_truncate(x.as.real, at) : x.as.integer,
                              at);
}
