/* The way into a library and out of it. An error jumps back to what the host called. */
#pragma once
#include "backtrace.h"
#include "platform/foreign.h"
#include "process.h"
#include "recursion.h"
#include "stack/floats.h"

#if BFC_LIBRARY
/* The program defines this in the place of `main`. It ends with `bfc_exit`. */
static void bfc_top_level(void);

/* If set, it puts right what an error may have left of the language's own state. */
static void (*bfc_on_recovery)(void);

/* Follows a jump to the host, and gives the status for it. */
BFC_COLD static int bfc_recover(void) {
    bool has_failed = bfc_is_failing;
    bfc_library_state = has_failed && bfc_library_state == BFC_STARTING ? BFC_BROKEN : BFC_IDLE;
    bfc_is_failing = false;
    bfc_top = bfc_floor;
    bfc_call_count = 0;
    if (bfc_on_recovery && bfc_library_state == BFC_IDLE) bfc_on_recovery();
    return has_failed;
}

BFC_COLD static int bfc_start_library(void) {
    if (bfc_library_state != BFC_UNSTARTED) return bfc_library_state == BFC_BROKEN;
    bfc_library_state = BFC_STARTING;
    if (BFC_MARK_PLACE(bfc_host) == 0) bfc_top_level();
    return bfc_recover();
}

/* Starts the library if need be, and says whether it can take a call now. */
BFC_COLD static bool bfc_prepare_library(void) {
    if (bfc_library_state != BFC_STARTING && bfc_library_state != BFC_BUSY) {
        return bfc_start_library() == 0;
    }
    bfc_begin_error();
    bfc_report(bfc_program_name);
    bfc_report(": error: the library is called while it runs");
    bfc_is_failing = false;
    return false;
}

static inline bool bfc_enter_library(void) {
    if (BFC_UNLIKELY(bfc_library_state != BFC_IDLE) && !bfc_prepare_library()) return false;
    bfc_library_state = BFC_BUSY;
    return true;
}

static inline void bfc_leave_library(void) { bfc_library_state = BFC_IDLE; }

/* Follows the results of a word whose effect could not be proved. */
static inline void bfc_expect_no_more(const char *at) {
    if (bfc_top < bfc_floor) bfc_raise(BFC_UNDERFLOW, at);
    if (bfc_top > bfc_floor || bfc_float_top != bfc_float_floor) {
        bfc_fail("the word has left more items than its C function gives", at);
    }
}
#endif
