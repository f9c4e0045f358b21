/* The error for a value of the wrong kind, in the words of the language. */
#pragma once
#include "value/shown.h"

/* 0 for Falsish, 1 for BogusForth, 2 for $0M. */
#ifndef BFC_VOCABULARY
#define BFC_VOCABULARY 0
#endif

static const char *bfc_kind_name(int kind) {
    switch (kind) {
#if BFC_VOCABULARY == 0
    case BFC_INT: return "an integer";
    case BFC_FLOAT: return "a float";
    case BFC_STRING: return "text";
    case BFC_ARRAY: return "an integer that is out of range";
    default: return "a lambda";
#elif BFC_VOCABULARY == 1
    case BFC_INT: return "a number";
    case BFC_STRING: return "a string";
    default: return "a function";
#else
    case BFC_INT: return "an int";
    case BFC_FLOAT: return "a double";
    case BFC_CHAR: return "a char";
    case BFC_STRING: return "a string";
    case BFC_ARRAY: return "an array";
    default: return "a block";
#endif
    }
}

BFC_COLD static _Noreturn void bfc_fail_kind(bfc_value found, int expected, const char *at) {
    char message[128] = "expected ";
#if BFC_VOCABULARY == 0
    /* A big integer goes without saying. */
    expected &= ~BFC_ARRAY;
#endif
    for (int kind = BFC_INT; kind <= BFC_LAMBDA; kind <<= 1) {
        if (!(expected & kind)) continue;
        expected &= ~kind;
        strcat(message, bfc_kind_name(kind));
        strcat(message, expected == 0 ? ", found " : expected & (expected - 1) ? ", " : " or ");
    }
    strcat(message, bfc_kind_name(found.kind));
    if (found.kind == BFC_STRING) bfc_fail_text(message, found.as.sequence, "\"", at);
    if (found.kind == BFC_INT) bfc_fail_showing(strcat(message, ": %"), found.as.integer, 0, at);
    bfc_fail(message, at);
}

static inline void bfc_expect(bfc_value value, int kinds, const char *at) {
    if (BFC_UNLIKELY(!bfc_is(value, kinds))) bfc_fail_kind(value, kinds, at);
}
