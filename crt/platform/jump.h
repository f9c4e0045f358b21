/* A jump out of calls, for which it is cheap to be ready. */
#pragma once
#include "platform/base.h"
#include "platform/sanitizer.h"

/* gcc's own saves three words, where the C library's saves every register. clang has one too, but
 * its optimiser takes no call to lead back there, and drops stores that restore what one changed.
 */
#if defined(__ELF__) && !BFC_SANITIZING && defined(__GNUC__) && !defined(__clang__) && \
    (defined(__x86_64__) || defined(__aarch64__))
typedef void *bfc_jump_place[5];
#define BFC_MARK_PLACE(place) __builtin_setjmp(place)
#define BFC_JUMP_BACK(place) __builtin_longjmp(place, 1)
#else
#include <setjmp.h>
typedef jmp_buf bfc_jump_place;
#define BFC_MARK_PLACE(place) setjmp(place)
#define BFC_JUMP_BACK(place) longjmp(place, 1)
#endif
