/* Random numbers that are the same on every target, and repeat under BFC_SEED. */
#pragma once
#include "platform/system.h"

static uint64_t bfc_random_state;
static bool bfc_random_is_seeded;

/* Seeds the generator unpredictably. Under BFC_SEED it is seeded once, from that text. */
static void bfc_random_reseed(void) {
    const char *seed = getenv("BFC_SEED");
    if (!seed) {
        bfc_random_state ^= bfc_os_entropy();
    } else if (!bfc_random_is_seeded) {
        for (; *seed; seed++) bfc_random_state = bfc_random_state * 257 + (unsigned char)*seed;
    }
    bfc_random_is_seeded = true;
}

/* 64 uniform bits, by the SplitMix64 algorithm. */
static uint64_t bfc_random(void) {
    if (!bfc_random_is_seeded) bfc_random_reseed();
    uint64_t bits = bfc_random_state += 0x9e3779b97f4a7c15u;
    bits = (bits ^ bits >> 30) * 0xbf58476d1ce4e5b9u;
    bits = (bits ^ bits >> 27) * 0x94d049bb133111ebu;
    return bits ^ bits >> 31;
}
