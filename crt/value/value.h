/* Reference counts: giving up a value, and moving one in and out of a variable. */
#pragma once
#include "value/store.h"

/* Frees a sequence and all that only it held. The way back out of a nested array is kept in the
 * element that led into it, so no depth of nesting needs any stack. */
BFC_NOINLINE static void bfc_destroy_any(bfc_sequence *sequence) {
    bfc_sequence *outer = NULL;
    if (sequence->is_view) bfc_leave_store((bfc_view *)sequence);
    for (;;) {
        if (sequence->layout == BFC_VALUES && sequence->length > 0) {
            bfc_value *last = (bfc_value *)sequence->elements + --sequence->length;
            if (bfc_is_sequence(*last) && --last->as.sequence->references == 0) {
                bfc_sequence *inner = last->as.sequence;
                last->as.sequence = outer;
                outer = sequence;
                sequence = inner;
                if (sequence->is_view) bfc_leave_store((bfc_view *)sequence);
            }
            continue;
        }
        if (sequence->is_view) free(((bfc_view *)sequence)->store);
        if (sequence->capacity != 0) bfc_return_block(sequence, sequence->size_class);
        if (!outer) return;
        sequence = outer;
        outer = ((bfc_value *)sequence->elements)[sequence->length].as.sequence;
    }
}

BFC_NOINLINE static void bfc_destroy(bfc_sequence *sequence) {
    if (sequence->layout != BFC_VALUES && !sequence->is_view && sequence->capacity != 0) {
        bfc_return_block(sequence, sequence->size_class);
    } else {
        bfc_destroy_any(sequence);
    }
}

static inline void bfc_release_sequence(bfc_sequence *sequence) {
    if (--sequence->references == 0) bfc_destroy(sequence);
}

static inline void bfc_release(bfc_value value) {
    if (bfc_is_sequence(value)) bfc_release_sequence(value.as.sequence);
}

/* Stores into a variable, which takes over the reference. */
static inline void bfc_set(bfc_value *variable, bfc_value value) {
    bfc_value old = *variable;
    *variable = value;
    bfc_release(old);
}

static inline void bfc_set_sequence(bfc_sequence **variable, bfc_sequence *sequence) {
    bfc_sequence *old = *variable;
    *variable = sequence;
    bfc_release_sequence(old);
}

/* Takes the value out of a variable that is set again before it is read. */
static inline bfc_value bfc_move(bfc_value *variable) {
    bfc_value value = *variable;
    variable->kind = BFC_INT;
    return value;
}

static inline bfc_sequence *bfc_move_sequence(bfc_sequence **variable) {
    bfc_sequence *sequence = *variable;
    *variable = &bfc_empty;
    return sequence;
}
