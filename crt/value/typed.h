/* Ways to an element that is known to be a string or an array. */
#pragma once
#include "value/sequence.h"

static inline bfc_sequence *bfc_sequence_at(const bfc_sequence *array, bfc_int index) {
    return bfc_element(array, index).as.sequence;
}

#define BFC_LEND_SEQUENCE(array, index) BFC_LEND_ELEMENT(array, index).as.sequence
