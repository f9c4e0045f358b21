/* `catch`, for native and threaded code alike. */
#pragma once
#include "backtrace.h"
#include "forth/calls.h"
#include "forth/stacks.h"
#include "platform/jump.h"
#include "recursion.h"
#include "stack/program.h"

typedef struct bfc_forth_handler {
    bfc_jump_place jump;
    struct bfc_forth_handler *outer;
} bfc_forth_handler;

static bfc_forth_handler *bfc_forth_handlers;

static bfc_int bfc_forth_thrown;

BFC_NOINLINE static void bfc_forth_jump_to_handler(bfc_int code) {
    bfc_forth_thrown = code;
    if (bfc_forth_handlers) BFC_JUMP_BACK(bfc_forth_handlers->jump);
}

/* Runs a token on the stacks in memory. */
#if BFC_FORTH_ENGINE
static void (*bfc_forth_run_token)(bfc_int xt, const char *at);
#else
static inline void bfc_forth_run_token(bfc_int xt, const char *at) {
    bfc_enter(at);
    if (!bfc_call_lambda(xt, at)) bfc_forth_throw(BFC_FORTH_INVALID_MEMORY, at);
}
#endif

/* Runs a token, and says whether it threw. */
static bool bfc_forth_catches(bfc_int xt, const char *at) {
    bfc_forth_handler handler;
    bfc_int *const top = bfc_top;
    double *const float_top = bfc_float_top;
#if BFC_FORTH_IS_OPEN
    /* A callback has floors of its own. */
    bfc_int *const floor = bfc_floor;
    double *const float_floor = bfc_float_floor;
#endif
    const size_t call_count = bfc_call_count;
    const bfc_forth_registers registers = bfc_forth_calls;
#if BFC_FORTH_ENGINE
    const char *const position = bfc_forth_position;
    const volatile bfc_int source_record = bfc_fetch(BFC_FORTH_SOURCE_RECORD, at);
#else
    bfc_forth_unwind = bfc_forth_jump_to_handler;
#endif
    handler.outer = bfc_forth_handlers;
    if (BFC_MARK_PLACE(handler.jump) == 0) {
        bfc_forth_handlers = &handler;
        bfc_forth_run_token(xt, at);
        bfc_forth_handlers = handler.outer;
        return false;
    }
    bfc_forth_handlers = handler.outer;
    bfc_top = top;
    bfc_float_top = float_top;
#if BFC_FORTH_IS_OPEN
    bfc_floor = floor;
    bfc_float_floor = float_floor;
#endif
    bfc_call_count = call_count;
    bfc_forth_calls = registers;
#if BFC_FORTH_ENGINE
    bfc_forth_position = position;
    bfc_store(source_record, BFC_FORTH_SOURCE_RECORD, NULL);
#endif
    return true;
}

static inline bfc_int bfc_forth_caught(bool threw) { return threw ? bfc_forth_thrown : 0; }
