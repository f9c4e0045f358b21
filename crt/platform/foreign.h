/* What C compilers are told where a program meets other people's C. */
#pragma once
#include "platform/base.h"

/* Precedes the program's own C. A binding passes cells for pointers and data pointers for
 * functions, and need not use all that it defines. */
#if defined(__GNUC__)
#define BFC_PRAGMA(text) _Pragma(#text)
#define BFC_AS_LENIENT_AS_GFORTH                            \
    BFC_PRAGMA(GCC diagnostic ignored "-Wpedantic")         \
    BFC_PRAGMA(GCC diagnostic ignored "-Wint-conversion")   \
    BFC_PRAGMA(GCC diagnostic ignored "-Wunused-function")  \
    BFC_PRAGMA(GCC diagnostic ignored "-Wunused-parameter") \
    BFC_PRAGMA(GCC diagnostic ignored "-Wunused-result")    \
    BFC_PRAGMA(GCC diagnostic ignored "-Wunused-value")     \
    BFC_PRAGMA(GCC diagnostic ignored "-Wunused-variable")
#else
#define BFC_AS_LENIENT_AS_GFORTH
#endif

/* Marks what a library exports, even under -fvisibility=hidden. */
#if defined(__GNUC__) && !defined(_WIN32)
#define BFC_PUBLIC __attribute__((visibility("default")))
#else
#define BFC_PUBLIC
#endif
