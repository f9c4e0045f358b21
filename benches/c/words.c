/* The twin of words.fs. */
#include "words.h"

int64_t calls, tallies[256];

int words_mix(int64_t a, int64_t b, int64_t *n) {
    uint64_t bits = ((uint64_t)a << 13) ^ b;
    *n = a + (bits ^ (bits >> 7));
    return 0;
}

int words_percent(int64_t part, int64_t whole, int64_t *n) {
    calls++;
    if (whole == 0) return 1;
    *n = part * 100 / whole;
    return 0;
}

int words_tally(int64_t x, int64_t times, int64_t *n) {
    *n = tallies[x & 255] += times;
    return 0;
}

int words_gcd(int64_t a, int64_t b, int64_t *n) {
    while (b != 0) {
        int64_t rest = a % b;
        a = b;
        b = rest;
    }
    *n = a;
    return 0;
}
