/* Gives a definition that the binary compiles the C that the build made of it in a rehearsal,
 * if its cells are as they were then. src/front/forth/plan/late.rs writes the patterns. */
#pragma once
#include "forth/image.h"
#include "forth/instructions.h"
#include "forth/texts.h"

#ifndef BFC_FORTH_SLOTS
#define BFC_FORTH_SLOTS 1
#endif

/* A value or an address that may differ from the rehearsal's. It is set once. */
typedef struct {
    bfc_int value;
    bool is_set;
} bfc_forth_slot;

static bfc_forth_slot bfc_forth_program_slots[BFC_FORTH_SLOTS];

static inline bfc_int bfc_forth_late(bfc_int slot) { return bfc_forth_program_slots[slot].value; }

/* The same, for the part of the runtime that is alike in all programs. */
static bfc_forth_slot *bfc_forth_slots;

/* In the order of the places at which the definitions ended. */
typedef struct {
    bfc_int text, offset, number;
    const char *pattern;
} bfc_forth_rehearsed;

static const bfc_forth_rehearsed *bfc_forth_definitions;
static size_t bfc_forth_definition_count;

/* Below this, every word is still the one that the build knew. */
static bfc_int bfc_forth_unchanged_end;

static void bfc_forth_expect(const bfc_forth_rehearsed *definitions, size_t count, bfc_int end) {
    bfc_forth_slots = bfc_forth_program_slots;
    bfc_forth_definitions = definitions;
    bfc_forth_definition_count = count;
    bfc_forth_unchanged_end = end;
}

static inline bfc_int bfc_forth_cell_or_zero(bfc_int address) {
    return bfc_forth_holds(address, 8) ? bfc_fetch(address, NULL) : 0;
}

static bool bfc_forth_fits_slot(bfc_int value, bfc_forth_slot *slot, bool fills) {
    if (!slot->is_set) *slot = (bfc_forth_slot){value, fills};
    return slot->value == value;
}

/* Slots are set only if `fills`, so that a definition that fails to match leaves none behind. */
static bool bfc_forth_matches(bfc_int xt, const char *pattern, bool fills) {
    bfc_int base = xt, word = xt, value = 0;
    bool holds = true;
    for (bfc_int test; holds && (test = bfc_forth_unpack(&pattern)) != BFC_FORTH_MATCHED;) {
        bfc_int operand = bfc_forth_unpack(&pattern);
        bfc_int field = bfc_add(test == BFC_FORTH_TAKE_CELL ? base : word, operand);
        switch (test) {
        case BFC_FORTH_TAKE_SELF: word = value = xt; break;
        case BFC_FORTH_MOVE_TO_SLOT: base = bfc_forth_slots[operand].value; break;
        case BFC_FORTH_TAKE_CELL:
        case BFC_FORTH_FOLLOW_FIELD: word = value = bfc_forth_cell_or_zero(field); break;
        case BFC_FORTH_TAKE_FIELD: value = bfc_forth_cell_or_zero(field); break;
        case BFC_FORTH_IS: holds = value == operand; break;
        case BFC_FORTH_IS_OLD: holds = value == operand && value < bfc_forth_unchanged_end; break;
        case BFC_FORTH_IS_SELF: holds = value == xt; break;
        default: holds = bfc_forth_fits_slot(value, &bfc_forth_slots[operand], fills);
        }
    }
    return holds;
}

static bool bfc_forth_ends_before_here(const bfc_forth_rehearsed *definition) {
    return definition->text < bfc_forth_text_here ||
           (definition->text == bfc_forth_text_here && definition->offset < bfc_forth_offset_here);
}

/* One word of the source may finish many definitions, most likely in the rehearsal's order. */
static bool bfc_forth_bind(bfc_int xt) {
    enum { TRIES = 8 };
    static size_t after_last;
    const bfc_forth_rehearsed *all = bfc_forth_definitions;
    size_t first = 0, count = bfc_forth_definition_count;
    for (size_t end = count; first < end;) {
        size_t middle = first + (end - first) / 2;
        if (bfc_forth_ends_before_here(&all[middle])) {
            first = middle + 1;
        } else {
            end = middle;
        }
    }
    for (size_t attempt = 0; attempt <= TRIES; attempt++) {
        size_t index = attempt == 0 ? after_last : first + attempt - 1;
        if (index >= count || all[index].text != bfc_forth_text_here ||
            all[index].offset != bfc_forth_offset_here ||
            !bfc_forth_matches(xt, all[index].pattern, false) ||
            !bfc_forth_matches(xt, all[index].pattern, true)) {
            continue;
        }
        bfc_store(all[index].number, bfc_add(xt, BFC_FORTH_NATIVE_FIELD), NULL);
        after_last = index + 1;
        return true;
    }
    return false;
}

/* Tells of a definition that has found no C, if the user has asked for that. */
static void bfc_forth_report_threaded(void) {
    static int is_wanted = -1;
    if (is_wanted < 0) is_wanted = getenv("BFC_THREADED") != NULL;
    if (!is_wanted) return;
    bfc_report(bfc_forth_text_position());
    bfc_report(": note: the definition that ends here is threaded code\n");
}
