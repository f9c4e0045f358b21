/* Popping a value that must be of some kind, as the evaluators do. */
#pragma once
#include "stack/stack.h"
#include "value/expect.h"

static bfc_value bfc_pop_kind(int kinds, const char *at) {
    bfc_value x = bfc_pop(at);
    bfc_expect(x, kinds, at);
    return x;
}
