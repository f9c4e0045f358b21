/* Integers as text. */
#pragma once
#include "platform/base.h"

/* Room for any 64-bit integer in decimal, with its sign. */
enum { BFC_DECIMAL_BYTES = 20 };

/* Writes `number` so that it ends just before `end`, and returns where it starts. */
static inline char *bfc_format_decimal(int64_t number, char *end) {
    uint64_t magnitude = number < 0 ? 0 - (uint64_t)number : (uint64_t)number;
    do {
        *--end = (char)('0' + magnitude % 10);
        magnitude /= 10;
    } while (magnitude > 0);
    if (number < 0) *--end = '-';
    return end;
}
