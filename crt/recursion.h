/* Deep recursion: a large C stack, and an error in place of a crash when it runs out. */
#pragma once
#include "fault.h"
#include "memory.h"
#include "platform/call_stack.h"
#include "platform/host_stack.h"

/* Address space, not memory: a page costs nothing until a call reaches it. */
enum { BFC_CALL_STACK_BYTES = 256 << 20, BFC_MIN_CALL_STACK_BYTES = 1 << 20 };

static uintptr_t bfc_call_limit;

/* Precedes a call that may recurse; `bfc_leave` follows it. */
BFC_INLINE void bfc_enter(const char *at) {
    uintptr_t position = bfc_os_stack_position();
    if (BFC_UNLIKELY(position < bfc_call_limit || bfc_os_too_many_calls(position))) {
        bfc_raise(BFC_CALL_OVERFLOW, at);
    }
}

#if BFC_LIBRARY
/* A library runs on its host's stack, which may be another at each call. */
static void bfc_watch_stack(void) {
    enum { LEAST_RESERVE = 32 << 10 };
    uintptr_t position = bfc_os_stack_position(), room = bfc_os_stack_room(position);
    if (room > BFC_CALL_STACK_BYTES) room = BFC_CALL_STACK_BYTES;
    uintptr_t reserve = room / 8 + LEAST_RESERVE;
    bfc_call_limit = position - (room > 2 * reserve ? room - reserve : room / 2);
}
#endif

static void (*bfc_deep_program)(void);
static size_t bfc_deep_bytes;

static void bfc_deep_task(void) {
    bfc_os_end_backtrace();
    /* The reserve serves the calls that do not recurse, and the C library. */
    bfc_call_limit = bfc_os_stack_position() - (bfc_deep_bytes - bfc_deep_bytes / 8);
    bfc_deep_program();
}

/* Runs a program that calls `bfc_enter`, on the largest stack that the system grants. */
static void bfc_run_deep(void (*program)(void)) {
    bfc_deep_program = program;
    bfc_deep_bytes = bfc_os_reservation(BFC_CALL_STACK_BYTES, 4 * BFC_MIN_CALL_STACK_BYTES);
    while (!bfc_os_run_on_stack(bfc_deep_task, bfc_deep_bytes)) {
        if ((bfc_deep_bytes /= 2) < BFC_MIN_CALL_STACK_BYTES) bfc_fail_memory();
    }
}
