/* What `call bfc_state()` prints in a debugger: the stack, and the variables by their names. */
#pragma once
#include "stack/floats.h"
#include "value/array.h"
#include "value/utf8.h"

/* How many items of a stack, and elements of a sequence, are shown. */
enum { BFC_SHOWN_ITEMS = 64, BFC_SHOWN_LEVELS = 4 };

/* Keeps the linker from dropping a function that only a debugger calls. */
static void (*volatile bfc_kept_for_debugger)(void);

#include <stdio.h>
static void bfc_state_int(bfc_int number) { fprintf(stderr, " %lld", (long long)number); }

#include <stdio.h>
static void bfc_state_float(double number) { fprintf(stderr, " %.15g", number); }

static void bfc_state_code(bfc_int code) {
    char bytes[5] = "";
    bfc_encode(code, bytes);
    bfc_report(code == '\n' ? "\\n" : bytes);
}

static void bfc_state_level(bfc_value x, int level) {
    if (x.kind == BFC_INT) {
        bfc_state_int(x.as.integer);
    } else if (x.kind == BFC_FLOAT) {
        bfc_state_float(x.as.real);
    } else if (x.kind == BFC_CHAR) {
        bfc_report(" '");
        bfc_state_code(x.as.integer);
        bfc_report("'");
    } else if (x.kind == BFC_UNDEFINED) {
        bfc_report(" undefined");
    } else {
        bfc_int length = bfc_length(x.as.sequence),
                shown = level < BFC_SHOWN_LEVELS ? BFC_SHOWN_ITEMS : 0;
        bfc_report(x.kind == BFC_ARRAY ? " [" : x.kind == BFC_STRING ? " \"" : " ");
        for (bfc_int i = 0; i < length && i < shown; i++) {
            if (x.kind == BFC_ARRAY) {
                bfc_state_level(BFC_LEND_ELEMENT(x.as.sequence, i), level + 1);
            } else {
                bfc_state_code(bfc_code_at(x.as.sequence, i));
            }
        }
        bfc_report(length > shown ? "..." : "");
        bfc_report(x.kind == BFC_ARRAY ? " ]" : x.kind == BFC_STRING ? "\"" : "");
    }
}

static void bfc_state_value(bfc_value x) { bfc_state_level(x, 0); }

/* The top is on the right. */
static void bfc_state_stack(void) {
    bfc_report(bfc_depth() > BFC_SHOWN_ITEMS ? "stack: ..." : "stack:");
    for (bfc_int below = bfc_depth() < BFC_SHOWN_ITEMS ? bfc_depth() : BFC_SHOWN_ITEMS; below > 0;
         below--) {
#if BFC_TAGGED_STACK
        bfc_state_value(bfc_top[-below]);
#else
        bfc_state_int(bfc_top[-below]);
#endif
    }
#if BFC_OWN_STACKS
    if (bfc_float_top != bfc_float_floor) bfc_report("\nfloats:");
    for (const double *item = bfc_float_floor; item < bfc_float_top; item++) bfc_state_float(*item);
#endif
}
