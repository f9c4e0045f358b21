/* Truth and order of $0M values. Numbers come first, then strings, arrays and blocks. */
#pragma once
#include "value/array.h"
#include "value/compare.h"
#include "value/expect.h"

enum { BFC_INTEGRAL = BFC_INT | BFC_CHAR, BFC_NUMBER = BFC_INTEGRAL | BFC_FLOAT };

/* Whether both values are of the given kinds. */
static inline bool bfc_both(bfc_value a, bfc_value b, int kinds) {
    return ((a.kind | b.kind) & ~kinds) == 0;
}

BFC_COLD static _Noreturn void bfc_som_refuse(bfc_value a, bfc_value b, const char *at) {
    char found[64];
    strcat(strcat(strcpy(found, bfc_kind_name(a.kind)), " and "), bfc_kind_name(b.kind));
    bfc_fail_with("expected other operands than these", found, at);
}

static inline bool bfc_is_filled(const bfc_sequence *sequence) { return sequence->length > 0; }

static inline bool bfc_som_is_true(bfc_value x) {
    if (bfc_is(x, BFC_INTEGRAL)) return x.as.integer != 0;
    return x.kind == BFC_FLOAT ? x.as.real != 0 : bfc_is_filled(x.as.sequence);
}

/* Negative, 0 or positive. Two arrays count as equal here, and NaN is the last number. */
static inline int bfc_som_order_shallow(bfc_value a, bfc_value b) {
    if (bfc_both(a, b, BFC_INTEGRAL)) {
        return (a.as.integer > b.as.integer) - (a.as.integer < b.as.integer);
    }
    if (bfc_both(a, b, BFC_NUMBER)) {
        double x = bfc_as_float(a), y = bfc_as_float(b);
        return x != x || y != y ? (x != x) - (y != y) : (x > y) - (x < y);
    }
    if (a.kind != b.kind) return a.kind - b.kind;
    return a.kind == BFC_ARRAY ? 0 : bfc_compare_strings(a.as.sequence, b.as.sequence);
}

static int bfc_som_order_arrays(const bfc_sequence *a, const bfc_sequence *b) {
    static bfc_walk walk;
    walk.depth = 0;
    for (bfc_descend(&walk, a, b); walk.depth > 0;) {
        struct bfc_cursor *here = &walk.levels[walk.depth - 1];
        bool a_goes_on = here->next < bfc_length(here->array),
             b_goes_on = here->next < bfc_length(here->other);
        if (a_goes_on != b_goes_on) return a_goes_on - b_goes_on;
        if (!a_goes_on) {
            walk.depth--;
            continue;
        }
        bfc_value x = bfc_look(here->array, here->next, &walk.window);
        bfc_value y = bfc_look(here->other, here->next, &walk.other_window);
        here->next++;
        int order = bfc_som_order_shallow(x, y);
        if (order != 0) return order;
        if (x.kind == BFC_ARRAY && x.as.sequence != y.as.sequence) {
            bfc_descend(&walk, x.as.sequence, y.as.sequence);
        }
    }
    return 0;
}

static int bfc_som_order(bfc_value a, bfc_value b) {
    if (bfc_both(a, b, BFC_ARRAY)) return bfc_som_order_arrays(a.as.sequence, b.as.sequence);
    return bfc_som_order_shallow(a, b);
}

/* Whether `a` is less than `b`, or greater if `sign` is 1: two numbers, strings or arrays. */
static inline bool bfc_som_ranks(bfc_value a, bfc_value b, int sign, const char *at) {
    if (bfc_both(a, b, BFC_INTEGRAL)) {
        return sign < 0 ? a.as.integer < b.as.integer : a.as.integer > b.as.integer;
    }
    if (bfc_both(a, b, BFC_NUMBER)) {
        return sign < 0 ? bfc_as_float(a) < bfc_as_float(b) : bfc_as_float(a) > bfc_as_float(b);
    }
    if (a.kind != b.kind || a.kind == BFC_LAMBDA) bfc_som_refuse(a, b, at);
    return sign < 0 ? bfc_som_order(a, b) < 0 : bfc_som_order(a, b) > 0;
}

static inline bool bfc_som_precedes(bfc_value a, bfc_value b, const char *at) {
    return bfc_som_ranks(a, b, -1, at);
}

static inline bool bfc_som_follows(bfc_value a, bfc_value b, const char *at) {
    return bfc_som_ranks(a, b, 1, at);
}

static inline bool bfc_som_same(bfc_value a, bfc_value b) {
    if (bfc_both(a, b, BFC_INTEGRAL)) return a.as.integer == b.as.integer;
    return bfc_both(a, b, BFC_NUMBER) ? bfc_as_float(a) == bfc_as_float(b)
                                      : bfc_som_order(a, b) == 0;
}
