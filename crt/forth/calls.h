/* What a call keeps beside the C stack: frames for the locals that lie in memory, and counts. */
#pragma once
#include "forth/space.h"

typedef struct {
    /* Only threaded code has a return stack. */
    bfc_int return_depth;
    /* The newest frame, or 0, and the end of all frames. */
    bfc_int frame, frames_end;
} bfc_forth_registers;

static bfc_forth_registers bfc_forth_calls = {0, 0, BFC_FORTH_FRAMES};

/* A frame starts with the frame before it, and the depth of the return stack at which an `exit`
 * closes it. Gives the address of its first local. */
static inline bfc_int bfc_forth_open_frame(bfc_int cells, bfc_int depth, const char *at) {
    enum { ROOM = BFC_FORTH_DICTIONARY - BFC_FORTH_FRAMES - 16 };
    bfc_int frame = bfc_forth_calls.frames_end;
    uint64_t used = (uint64_t)frame - BFC_FORTH_FRAMES;
    if (BFC_UNLIKELY((uint64_t)cells >= ROOM / 8 || used >= (uint64_t)(ROOM - 8 * cells))) {
        bfc_forth_throw(BFC_FORTH_RETURN_OVERFLOW, at);
    }
    bfc_store(bfc_forth_calls.frame, frame, at);
    bfc_store(depth, frame + 8, at);
    bfc_forth_calls.frame = frame;
    bfc_forth_calls.frames_end = frame + 16 + 8 * cells;
    return frame + 16;
}

/* Native code closes its frames itself. */
static inline bfc_int bfc_forth_open_locals(bfc_int cells, const char *at) {
    return bfc_forth_open_frame(cells, 0, at);
}

static inline void bfc_forth_close_locals(bfc_int locals) {
    bfc_forth_calls.frames_end = bfc_sub(locals, 16);
    bfc_forth_calls.frame = bfc_fetch(bfc_forth_calls.frames_end, NULL);
}

static inline bfc_int bfc_forth_locals(void) { return bfc_add(bfc_forth_calls.frame, 16); }

/* Counts a call that has become a jump. More than the C stack could hold are endless recursion. */
static inline bfc_int bfc_forth_tail_call(bfc_int count, const char *at) {
    if (BFC_UNLIKELY(count == 1 << 24)) bfc_forth_throw(BFC_FORTH_RETURN_OVERFLOW, at);
    return count + 1;
}
