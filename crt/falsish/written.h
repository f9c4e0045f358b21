/* The written form of a Falsish number. A float gets the fewest digits that read back the same. */
#pragma once
#include "falsish/numbers.h"

#include <stdio.h>

/* The most that a double needs, and room for them with an exponent. */
enum { BFC_FLOAT_DIGITS = 17, BFC_FLOAT_BYTES = 40 };

/* Gives the digits of a finite x that is not negative, and the power of ten of the first. */
static int bfc_shortest_digits(double x, char digits[BFC_FLOAT_DIGITS + 1]) {
    char text[BFC_FLOAT_BYTES];
    for (int count = 1; count <= BFC_FLOAT_DIGITS; count++) {
        snprintf(text, sizeof text, "%#.*e", count - 1, x);
        if (strtod(text, NULL) == x) break;
        /* Doubles lie further apart above a power of two, so the next number up may still fit. */
        char *last = &text[count > 1 ? count : 0];
        if (*last == '9' || count == BFC_FLOAT_DIGITS) continue;
        ++*last;
        if (strtod(text, NULL) == x) break;
    }
    const char *next = text;
    for (; *next != 'e'; next++) {
        if (*next != '.') *digits++ = *next;
    }
    *digits = '\0';
    return atoi(next + 1);
}

static void bfc_falsish_format_float(double x, char text[BFC_FLOAT_BYTES]) {
    if (isnan(x)) {
        strcpy(text, "nan");
        return;
    }
    if (signbit(x)) *text++ = '-';
    if (fabs(x) == BFC_INFINITY) {
        strcpy(text, "inf");
        return;
    }
    char digits[BFC_FLOAT_DIGITS + 1];
    int power = bfc_shortest_digits(fabs(x), digits), count = (int)strlen(digits);
    if (power < -4 || power >= 16) {
        sprintf(text, "%c%s%se%+03d", digits[0], count > 1 ? "." : "", digits + 1, power % 1000);
        return;
    }
    int last = power - count + 1 < 0 ? power - count + 1 : -1;
    for (int place = power > 0 ? power : 0; place >= last; place--) {
        if (place == -1) *text++ = '.';
        *text++ = place <= power && power - place < count ? digits[power - place] : '0';
    }
    *text = '\0';
}

static bfc_sequence *bfc_falsish_append_float(bfc_sequence *text, double x, const char *at) {
    char written[BFC_FLOAT_BYTES];
    bfc_falsish_format_float(x, written);
    return bfc_append_bytes(text, written, strlen(written), at);
}

/* Appends a text, or a number's written form. */
static inline bfc_sequence *bfc_falsish_append(bfc_sequence *text, bfc_value x, const char *at) {
    if (bfc_falsish_is_text(x)) return bfc_join(text, x.as.sequence, at);
    if (x.kind == BFC_INT) return bfc_append_decimal(text, x.as.integer, at);
#if BFC_BIG_INTEGERS
    if (x.kind == BFC_ARRAY) return bfc_append_big(text, x, at);
#endif
    return bfc_falsish_append_float(text, x.as.real, at);
}
