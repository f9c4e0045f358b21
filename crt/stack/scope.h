/* Scoped variables. The globals hold the innermost scope; opening one saves the outer values. */
#pragma once
#include "stack/program.h"
#include "stack/late.h"

static struct {
    bfc_value *values;
    size_t count, capacity;
} bfc_saved;

/* The late variables of all open scopes. The innermost scope's start at `bfc_late_floor`. */
static bfc_late_variables bfc_late_locals;
static size_t bfc_late_floor;

static void bfc_save(bfc_value value) {
    if (bfc_saved.count == bfc_saved.capacity) {
        bfc_saved.capacity = 2 * bfc_saved.capacity + 64;
        bfc_saved.values = bfc_reallocate(bfc_saved.values, bfc_saved.capacity, sizeof value);
    }
    bfc_saved.values[bfc_saved.count++] = value;
}

static void bfc_open_scope(void) {
    for (size_t i = 0; i < bfc_variable_count; i++) {
        const bfc_variable *variable = &bfc_variables[i];
        if (variable->scope == BFC_GLOBAL) continue;
        bfc_save(*variable->value);
        *variable->value = variable->scope == BFC_SCOPED_ZERO ? bfc_int_value(0) : bfc_undefined();
    }
    bfc_save(bfc_int_value((bfc_int)bfc_late_floor));
    bfc_late_floor = bfc_late_locals.count;
}

static void bfc_close_scope(void) {
    while (bfc_late_locals.count > bfc_late_floor) bfc_forget_late(&bfc_late_locals);
    bfc_late_floor = (size_t)bfc_saved.values[--bfc_saved.count].as.integer;
    for (size_t i = bfc_variable_count; i-- > 0;) {
        const bfc_variable *variable = &bfc_variables[i];
        if (variable->scope != BFC_GLOBAL) {
            bfc_set(variable->value, bfc_saved.values[--bfc_saved.count]);
        }
    }
}
