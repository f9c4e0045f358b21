/* Unpacks the memory that the build has prepared. src/front/forth/output/packing.rs packs it. */
#pragma once
#include "forth/space.h"

/* Reads one number: 6 bits, then 7 for each further byte, its sign lowest. Bit 6 of the first
 * byte marks an address, which counts from the start of the dictionary. */
static bfc_int bfc_forth_unpack(const char **packed) {
    unsigned first = (unsigned char)*(*packed)++;
    uint64_t bits = first & 63;
    for (unsigned byte = first, shift = 6; byte & 128; shift += 7) {
        byte = (unsigned char)*(*packed)++;
        bits |= (uint64_t)(byte & 127) << shift;
    }
    return (bfc_int)(bits >> 1 ^ (0 - (bits & 1))) + (first & 64 ? BFC_FORTH_DICTIONARY : 0);
}

/* The image is runs of cells: a count, the cells to skip first, and the cells. A negative count
 * repeats one cell, and zero ends the image. */
static void bfc_forth_load(const char *image) {
    unsigned char *next = bfc_forth_memory;
    for (bfc_int count; (count = bfc_forth_unpack(&image)) != 0;) {
        next += 8 * bfc_forth_unpack(&image);
        bfc_int cell = 0;
        for (bfc_int index = 0; index < count || index < -count; index++, next += 8) {
            if (count > 0 || index == 0) cell = bfc_forth_unpack(&image);
            bfc_store_little(next, 8, (uint64_t)cell);
        }
    }
}

static void bfc_forth_place_string(bfc_int address, const char *text, size_t length) {
    memcpy(bfc_forth_memory + (address - BFC_FORTH_ORIGIN), text, length);
}

/* A cell for a debugger, which must not throw. */
static bfc_int bfc_forth_watched_cell(bfc_int address) {
    return bfc_forth_holds(address, 8) ? bfc_fetch(address, NULL) : 0;
}
