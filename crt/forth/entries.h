/* The ways from a program's C into the threaded engine. */
#pragma once
#include "forth/engine.h"

/* Whether the engine is compiled apart from the program. It is the same for all, and so can be
 * kept. */
#ifndef BFC_SYSTEM_IS_APART
#define BFC_SYSTEM_IS_APART 0
#endif

/* Native code keeps no return addresses, so the word must leave those of threaded code alone. */
#if BFC_SYSTEM_IS_APART
void bfc_forth_run_threaded(bfc_int xt, const char *at);
#else
#if BFC_LIBRARY
static void bfc_forth_run_threaded(bfc_int xt, const char *at);
#endif
void bfc_forth_run_threaded(bfc_int xt, const char *at) {
    bfc_int return_depth = bfc_forth_calls.return_depth;
    bfc_forth_place(bfc_add(xt, BFC_FORTH_KIND_FIELD), at);
    const char *outer = bfc_forth_position;
    if (at) bfc_forth_position = at;
    bfc_forth_run(xt, BFC_FORTH_BACK_TO_C);
    bfc_forth_position = outer;
    if (bfc_forth_calls.return_depth != return_depth)
        bfc_forth_throw(BFC_FORTH_RETURN_IMBALANCE, at);
}
#endif

BFC_NOINLINE static void bfc_forth_execute(bfc_int xt, const char *at) {
    bfc_enter(at);
    bfc_int number = bfc_forth_field(xt, BFC_FORTH_NATIVE_FIELD);
    if (number == 0 || !bfc_call_lambda(number, at)) bfc_forth_run_threaded(xt, at);
}

static bfc_int bfc_forth_identified;

/* The number by which native code knows a word, so that it can call a likely one directly. */
static inline bfc_int bfc_forth_identify(bfc_int xt) {
    bfc_forth_identified = xt;
    uint64_t offset = (uint64_t)xt + BFC_FORTH_NATIVE_FIELD - BFC_FORTH_ORIGIN;
    return BFC_LIKELY(offset < bfc_forth_size) ? (bfc_int)bfc_load_cell(bfc_forth_memory + offset)
                                               : 0;
}

BFC_COLD static void bfc_forth_execute_identified(const char *at) {
    bfc_forth_execute(bfc_forth_identified, at);
}

/* Goes on where the build stopped. The image holds the stacks, in their downward views. */
#if BFC_SYSTEM_IS_APART
void bfc_forth_resume(bfc_int ip, bfc_int depth, bfc_int floats, bfc_int return_depth);
#else
#if BFC_LIBRARY
static void bfc_forth_resume(bfc_int ip, bfc_int depth, bfc_int floats, bfc_int return_depth);
#endif
void bfc_forth_resume(bfc_int ip, bfc_int depth, bfc_int floats, bfc_int return_depth) {
    bfc_forth_calls = (bfc_forth_registers){return_depth, 0, BFC_FORTH_FRAMES};
    bfc_top = bfc_floor + depth;
    bfc_float_top = bfc_float_floor + floats;
    bfc_forth_mirror(BFC_FORTH_DATA_BASE - 8 * depth, depth, depth, true);
    bfc_forth_mirror(BFC_FORTH_FLOAT_BASE - 8 * floats, floats, depth, true);
    bfc_forth_mirror(BFC_FORTH_RETURN_BASE - 8 * return_depth, return_depth, depth, true);
    bfc_forth_find_message = bfc_forth_interpreter_message;
    bfc_forth_run_token = bfc_forth_execute;
    bfc_forth_unwind = bfc_forth_unwind_or_abort;
    if (BFC_MARK_PLACE(bfc_forth_root) == 0) {
        bfc_forth_run(bfc_fetch(ip, NULL), ip + 8);
    } else {
        bfc_forth_run(bfc_forth_root_token, 0);
    }
}
#endif

/* Takes the packed start and end of each definition that the build has finished. */
static void bfc_forth_mark_finished(const char *ranges) {
    for (bfc_int start; (start = bfc_forth_unpack(&ranges)) != 0;) {
        bfc_forth_mark_code(start, bfc_forth_unpack(&ranges));
    }
}
