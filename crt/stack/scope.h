/* Scoped variables. The globals hold the innermost scope; opening one saves the outer values. */
#pragma once
#include "stack/program.h"
#include "value/compare.h"

static struct {
    bfc_value *values;
    size_t count, capacity;
} bfc_saved;

/* A variable that the program's text does not name, made while it runs. */
typedef struct {
    bfc_sequence *name;
    bfc_value value;
} bfc_late_variable;

typedef struct {
    bfc_late_variable *variables;
    size_t count, capacity;
} bfc_late_variables;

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
    while (bfc_late_locals.count > bfc_late_floor) {
        bfc_late_variable *late = &bfc_late_locals.variables[--bfc_late_locals.count];
        bfc_release_sequence(late->name);
        bfc_release(late->value);
    }
    bfc_late_floor = (size_t)bfc_saved.values[--bfc_saved.count].as.integer;
    for (size_t i = bfc_variable_count; i-- > 0;) {
        const bfc_variable *variable = &bfc_variables[i];
        if (variable->scope != BFC_GLOBAL) {
            bfc_set(variable->value, bfc_saved.values[--bfc_saved.count]);
        }
    }
}

/* The value of the late variable of this name from index `first` on, made undefined if need be. */
static bfc_value *bfc_find_late(bfc_late_variables *list, size_t first, bfc_sequence *name) {
    for (size_t i = first; i < list->count; i++) {
        if (bfc_strings_equal(list->variables[i].name, name)) return &list->variables[i].value;
    }
    if (list->count == list->capacity) {
        list->capacity = 2 * list->capacity + 8;
        list->variables = bfc_reallocate(list->variables, list->capacity, sizeof *list->variables);
    }
    list->variables[list->count] = (bfc_late_variable){bfc_retain_sequence(name), bfc_undefined()};
    return &list->variables[list->count++].value;
}
