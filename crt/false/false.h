/* What classic FALSE needs beside integers and the stack: its memory and its command line. */
#pragma once
#define BFC_INT_BITS 32
#define BFC_TAGGED 0
#include "input.h"
#include "stack/program.h"

enum { BFC_FALSE_CELLS = 65536 };

/* The cell that a small number addresses. */
static inline bfc_int *bfc_false_cell(bfc_int address, const char *at) {
    static bfc_int cells[BFC_FALSE_CELLS];
    if (BFC_UNLIKELY((bfc_unsigned)address >= BFC_FALSE_CELLS)) {
        bfc_fail_showing("invalid memory address: %", address, 0, at);
    }
    return &cells[address];
}

/* ( address -- n ) in a program that never treats a variable's address as a value. */
static inline bfc_int bfc_false_fetch_cell(bfc_int address, const char *at) {
    return *bfc_false_cell(address, at);
}

/* ( n address -- ) likewise. */
static inline void bfc_false_store_cell(bfc_int value, bfc_int address, const char *at) {
    *bfc_false_cell(address, at) = value;
}

/* The variable or the cell at an address. The front end sets the first variable's. */
#ifndef BFC_FALSE_VARIABLES
#define BFC_FALSE_VARIABLES 0
#endif
static inline bfc_int *bfc_false_place(bfc_int address, const char *at) {
    bfc_unsigned offset = (bfc_unsigned)address - BFC_FALSE_VARIABLES;
    if (offset < 26 * 4 && offset % 4 == 0) return bfc_variables[offset / 4];
    return bfc_false_cell(address, at);
}

/* ( address -- n ) */
static inline bfc_int bfc_false_fetch(bfc_int address, const char *at) {
    return *bfc_false_place(address, at);
}

/* ( n address -- ) */
static inline void bfc_false_store(bfc_int value, bfc_int address, const char *at) {
    *bfc_false_place(address, at) = value;
}

/* What variable number `index` starts as: the count of arguments, then each read as a number. */
static bfc_int bfc_false_argument(bfc_int index) {
    if (index == 0) return bfc_argc > 0 ? bfc_argc - 1 : 0;
    return index < bfc_argc ? (bfc_int)strtoll(bfc_argv[index], NULL, 10) : 0;
}
