/* The debugging commands of extended Brainfuck: state lines and pauses, on standard error. */
#pragma once
#include "input.h"
#include "tape/cells.h"

static bool bfc_tape_is_verbose, bfc_tape_is_stepping;

static void bfc_tape_report_number(const char *name, int64_t number) {
    char digits[BFC_DECIMAL_BYTES + 1] = "";
    bfc_report(name);
    bfc_report(bfc_format_decimal(number, digits + BFC_DECIMAL_BYTES));
}

/* `registers` holds $1 to $9. */
static void bfc_tape_show_state(const char *token, const bfc_tape_cell *p, const int64_t *registers,
                                const char *at) {
    intptr_t number = (intptr_t)((uintptr_t)p - (uintptr_t)BFC_TAPE_AT(0)) / (intptr_t)sizeof *p;
    int64_t position = number;
    bfc_flush();
    bfc_report(at);
    bfc_report(": ");
    bfc_report(token);
    bfc_tape_report_number(" ptr=", position);
    if (position < -BFC_TAPE_MARGIN || position >= BFC_TAPE_CELLS) {
        bfc_report(" cell=-");
    } else {
        bfc_tape_report_number(" cell=", *BFC_TAPE_AT(position));
    }
    for (char name[] = " $1="; name[2] <= '9'; name[2]++) {
        bfc_tape_report_number(name, *registers++);
    }
    bfc_report("\n");
}

/* Waits for a line, but only if a person is there to see the prompt and to answer it. */
static void bfc_tape_pause(void) {
    if (!bfc_os_is_terminal(BFC_STDIN) || !bfc_os_is_terminal(BFC_STDERR)) return;
    bfc_flush();
    bfc_report("paused; press Enter to go on ");
    for (int byte = 0; byte >= 0 && byte != '\n';) byte = bfc_get_byte();
}

/* ? */
BFC_NOINLINE static void bfc_tape_breakpoint(const char *token, const bfc_tape_cell *p,
                                             const int64_t *registers, const char *at) {
    bfc_tape_show_state(token, p, registers, at);
    bfc_tape_pause();
}

/* Precedes each instruction of a program that has a v or a !. */
BFC_NOINLINE static void bfc_tape_trace(const char *token, const bfc_tape_cell *p,
                                        const int64_t *registers, const char *at) {
    if (bfc_tape_is_verbose) bfc_tape_show_state(token, p, registers, at);
    if (bfc_tape_is_stepping) bfc_tape_pause();
}

/* v */
static inline void bfc_tape_toggle_verbose(void) { bfc_tape_is_verbose = !bfc_tape_is_verbose; }

/* ! */
static inline void bfc_tape_toggle_stepping(void) { bfc_tape_is_stepping = !bfc_tape_is_stepping; }
