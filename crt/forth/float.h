/* Forth's floats, beyond what the C library does by itself. */
#pragma once
#include "forth/space.h"

static inline bfc_int bfc_forth_float_bits(double value) {
    bfc_int bits;
    memcpy(&bits, &value, sizeof bits);
    return bits;
}

static inline double bfc_forth_float_of(bfc_int bits) {
    double value;
    memcpy(&value, &bits, sizeof value);
    return value;
}

static inline double bfc_fetch_float(bfc_int address, const char *at) {
    return bfc_forth_float_of(bfc_fetch(address, at));
}

static inline void bfc_store_float(double value, bfc_int address, const char *at) {
    bfc_store(bfc_forth_float_bits(value), address, at);
}

static inline double bfc_fetch_single(bfc_int address, const char *at) {
    uint32_t bits = (uint32_t)bfc_fetch_32(address, at);
    float value;
    memcpy(&value, &bits, sizeof value);
    return value;
}

static inline void bfc_store_single(double value, bfc_int address, const char *at) {
    float single = (float)value;
    uint32_t bits;
    memcpy(&bits, &single, sizeof bits);
    bfc_store_32(bits, address, at);
}

/* A function, since compilers warn of a division by a literal zero. */
static inline double bfc_forth_fdiv(double a, double b) { return a / b; }

/* Cuts toward zero, and to the range of a cell. What is no number gives 0. */
static inline bfc_int bfc_forth_f_to_s(double value) {
    if (BFC_LIKELY(value > -0x1p63 && value < 0x1p63)) return (bfc_int)value;
    return value > 0 ? INT64_MAX : value < 0 ? INT64_MIN : 0;
}

/* The system has checked the text's form and length. */
static double bfc_forth_to_float(bfc_int address, bfc_int count, const char *at) {
    char text[1040];
    return strtod(bfc_forth_c_string(address, count, text, sizeof text, at), NULL);
}

/* Writes the first digits of a finite magnitude, rounded, and gives its decimal exponent. */
#include <stdio.h>
static bfc_int bfc_forth_digits(double magnitude, bfc_int address, bfc_int count, const char *at) {
    char text[32];
    int places = count < 1 ? 0 : count > 17 ? 16 : (int)count - 1;
    unsigned char *figures = bfc_forth_range(address, places + 1, at);
    snprintf(text, sizeof text, "%#.*e", places, magnitude);
    figures[0] = (unsigned char)text[0];
    memcpy(figures + 1, text + 2, (size_t)places);
    return strtol(text + places + 3, NULL, 10) + 1;
}
