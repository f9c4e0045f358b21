/* What the runtime assumes of the C compiler. Only this folder depends on the platform.
 *
 * The rest assumes C11, two's complement integers whose conversion to a signed type wraps, and
 * IEEE 754 doubles. */
#pragma once

/* Whether the program shares its process with other people's C. */
#ifndef BFC_WITH_C
#define BFC_WITH_C 0
#endif

/* Whether that C is its host. */
#ifndef BFC_LIBRARY
#define BFC_LIBRARY 0
#endif

#if BFC_WITH_C
/* C that is written for gforth expects all that the system's headers have. */
#if !defined(_GNU_SOURCE)
#define _GNU_SOURCE
#endif
#endif

/* POSIX even under -std=c11, large files on 32-bit systems, and C99's printf on Windows. */
#if defined(_WIN32)
#define __USE_MINGW_ANSI_STDIO 1
#elif !defined(_DEFAULT_SOURCE)
#define _DEFAULT_SOURCE
#endif
#if !defined(_FILE_OFFSET_BITS)
#define _FILE_OFFSET_BITS 64
#endif
#include <errno.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

/* The source may say what no C programmer would, such as that a value equals itself. */
#if defined(__clang__)
#pragma clang diagnostic ignored "-Wtautological-compare"
#pragma clang diagnostic ignored "-Winfinite-recursion"
#elif defined(__GNUC__) && __GNUC__ >= 12
#pragma GCC diagnostic ignored "-Wtautological-compare"
#pragma GCC diagnostic ignored "-Winfinite-recursion"
#endif

/* gcc cannot see that a reference count keeps a static value from ever being freed. */
#if !defined(__clang__) && defined(__GNUC__) && __GNUC__ >= 5
#pragma GCC diagnostic ignored "-Wfree-nonheap-object"
#endif

/* Marks a path that is seldom taken, to keep it out of its callers. */
#if defined(__GNUC__)
#define BFC_COLD __attribute__((cold, noinline))
#else
#define BFC_COLD
#endif

#if defined(__GNUC__)
#define BFC_NOINLINE __attribute__((noinline))
#else
#define BFC_NOINLINE
#endif

/* Marks a function that only some platforms' definitions call. */
#if defined(__GNUC__)
#define BFC_MAYBE_UNUSED __attribute__((unused))
#else
#define BFC_MAYBE_UNUSED
#endif

/* Starts a function that is part of its caller at every level of optimisation. */
#if defined(__GNUC__)
#define BFC_INLINE __attribute__((always_inline)) static inline
#else
#define BFC_INLINE static inline
#endif

/* Starts a function that is shorter than its call. In a large program, compilers stop looking. */
#if defined(__GNUC__) && defined(__OPTIMIZE__)
#define BFC_TINY __attribute__((always_inline)) static inline
#else
#define BFC_TINY static inline
#endif

#if defined(__GNUC__)
#define BFC_LIKELY(condition) __builtin_expect(!!(condition), 1)
#else
#define BFC_LIKELY(condition) (condition)
#endif

#if defined(__GNUC__)
#define BFC_UNLIKELY(condition) __builtin_expect(!!(condition), 0)
#else
#define BFC_UNLIKELY(condition) (condition)
#endif

#include <math.h>
#define BFC_INFINITY HUGE_VAL

#include <math.h>
#define BFC_NAN ((double)NAN)

/* A string literal of 32-bit codes. tcc has only C's older kind, which is as wide where it runs. */
#if defined(__TINYC__)
#define BFC_WIDE(text) L##text
#else
#define BFC_WIDE(text) U##text
#endif
