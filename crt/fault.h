/* The errors of the shared machinery. A language with exceptions can take them over. */
#pragma once
#include "error.h"

typedef enum {
    BFC_UNDERFLOW,
    BFC_OVERFLOW,
    BFC_CALL_OVERFLOW,
    BFC_ZERO_DIVISOR,
    BFC_FLOAT_UNDERFLOW,
    BFC_FLOAT_OVERFLOW
} bfc_fault;

/* If set, it hears of each fault first, and need not return. */
static void (*bfc_fault_handler)(bfc_fault fault, const char *at);

BFC_COLD static _Noreturn void bfc_raise(bfc_fault fault, const char *at) {
    static const char *const messages[] = {
        [BFC_UNDERFLOW] = "stack underflow",
        [BFC_OVERFLOW] = "stack overflow",
        [BFC_CALL_OVERFLOW] = "stack overflow: calls are nested too deeply",
        [BFC_ZERO_DIVISOR] = "division by zero",
        [BFC_FLOAT_UNDERFLOW] = "float stack underflow",
        [BFC_FLOAT_OVERFLOW] = "float stack overflow",
    };
    if (bfc_fault_handler) bfc_fault_handler(fault, at);
    bfc_fail(messages[fault], at ? at : bfc_program_name);
}

/* Stands where the optimiser has proved that no run arrives. */
BFC_COLD static _Noreturn void bfc_unreachable(void) {
    bfc_fail("internal error: bfc took this code for unreachable", bfc_program_name);
}
