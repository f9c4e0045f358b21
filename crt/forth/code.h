/* Which cells are finished code, and the operations that they have been translated to. */
#pragma once
#include "forth/bind.h"

/* An operation's code is one of these plus the kind of a word. */
enum {
    BFC_FORTH_PLAIN = 0,
    /* The operand is its last input. */
    BFC_FORTH_WITH_OPERAND = 128,
    /* These four are comparisons with `0branch` after them. The last two leave their inputs. */
    BFC_FORTH_TEST = 2 * 128,
    BFC_FORTH_TEST_OPERAND = 3 * 128,
    BFC_FORTH_PEEK = 4 * 128,
    BFC_FORTH_PEEK_OPERAND = 5 * 128,
    /* `+` or `@` after a word of this kind. */
    BFC_FORTH_THEN_ADD = 6 * 128,
    BFC_FORTH_THEN_FETCH = 7 * 128,
    /* Alone, this leaves a token to bfc_forth_step. */
    BFC_FORTH_SLOW = 8 * 128
};

typedef struct bfc_forth_op {
    const void *label;
    /* Where it jumps: the address, and the trace there once that is known. */
    struct bfc_forth_op *target;
    bfc_int to;
    /* Also what is added to an address, or to an item that is copied. */
    bfc_int operand;
    /* The address after its last token. */
    bfc_int next;
    int code;
    /* The offset of a local in its frame. */
    uint32_t local;
    /* The number of the cell whose trace starts here, or 0. */
    uint32_t first_cell;
} bfc_forth_op;

enum { BFC_FORTH_OPS = 1 << 16, BFC_FORTH_LONGEST_TRACE = 128, BFC_FORTH_UNTRANSLATED = 1 };

static bfc_forth_op bfc_forth_ops[BFC_FORTH_OPS];
static uint32_t bfc_forth_op_count = BFC_FORTH_UNTRANSLATED + 1;

/* For each cell of the dictionary: 0 unless it is finished code, or else its trace if it has one.
 */
static uint32_t *bfc_forth_traces;
static size_t bfc_forth_code_cells;

/* Counts from the dictionary's start. What is not aligned gets a huge number. */
static inline uint64_t bfc_forth_cell_number(bfc_int address) {
    uint64_t offset = (uint64_t)address - BFC_FORTH_DICTIONARY;
    return offset >> 3 | offset << 61;
}

static inline uint32_t bfc_forth_trace_number(bfc_int address) {
    uint64_t cell = bfc_forth_cell_number(address);
    return BFC_LIKELY(cell < bfc_forth_code_cells) ? bfc_forth_traces[cell] : 0;
}

static void bfc_forth_drop_traces(void) {
    while (bfc_forth_op_count > BFC_FORTH_UNTRANSLATED + 1) {
        uint32_t cell = bfc_forth_ops[--bfc_forth_op_count].first_cell;
        if (cell != 0) bfc_forth_traces[cell] = BFC_FORTH_UNTRANSLATED;
    }
}

/* Notes cells that no longer change. Without the memory for that, they only run more slowly. */
static void bfc_forth_mark_code(bfc_int start, bfc_int end) {
    static size_t room;
    uint64_t first = bfc_forth_cell_number(start), last = bfc_forth_cell_number(end & -8);
    if (first >= last || last > UINT32_MAX / 8 || !bfc_forth_holds(end, 16)) return;
    if (last > room) {
        bfc_hold_signals();
        uint32_t *traces = realloc(bfc_forth_traces, (size_t)(last + last / 2) * sizeof *traces);
        if (traces) {
            bfc_forth_traces = traces;
            room = (size_t)(last + last / 2);
        }
        bfc_release_signals();
        if (!traces) return;
    }
    while (bfc_forth_code_cells < last) bfc_forth_traces[bfc_forth_code_cells++] = 0;
    for (; first < last; first++) bfc_forth_traces[first] = BFC_FORTH_UNTRANSLATED;
}

/* A new word that lies over old ones shows that those have been forgotten. */
static void bfc_forth_created(bfc_int xt) {
    if (xt < bfc_forth_unchanged_end) bfc_forth_unchanged_end = xt;
    uint64_t cell = bfc_forth_cell_number(bfc_add(xt, BFC_FORTH_TRAITS_FIELD));
    if (cell >= bfc_forth_code_cells) return;
    bfc_forth_drop_traces();
    bfc_forth_code_cells = (size_t)cell;
}

static void bfc_forth_finished(bfc_int xt, bfc_int end) {
    bfc_forth_mark_code(bfc_add(xt, BFC_FORTH_BODY), end);
    if (!bfc_forth_bind(xt)) bfc_forth_report_threaded();
}
