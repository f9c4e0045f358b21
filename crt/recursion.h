/* Deep recursion: a large C stack, and an error in place of a crash when it runs out. */
#pragma once
#include "fault.h"
#include "platform/call_stack.h"

/* Address space, not memory: a page costs nothing until a call reaches it. */
#define BFC_CALL_STACK_BYTES ((size_t)256 << 20)

static uintptr_t bfc_call_limit;

/* Precedes a call that may recurse; `bfc_leave` follows it. */
static inline void bfc_enter(const char *at) {
    if (BFC_UNLIKELY(bfc_os_stack_position() < bfc_call_limit)) bfc_raise(BFC_CALL_OVERFLOW, at);
}

static void (*bfc_deep_program)(void);

static void bfc_deep_task(size_t bytes) {
    /* The reserve serves the calls that do not recurse, and the C library. */
    bfc_call_limit = bfc_os_stack_position() - (bytes - bytes / 8);
    bfc_deep_program();
}

/* Runs a program that calls `bfc_enter`. */
static void bfc_run_deep(void (*program)(void)) {
    bfc_deep_program = program;
    bfc_os_run_on_stack(bfc_deep_task, BFC_CALL_STACK_BYTES);
}
