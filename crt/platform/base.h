/* What the runtime assumes of the C compiler. Only this folder depends on the platform.
 *
 * The rest assumes C11, two's complement integers whose conversion to a signed type wraps, and
 * IEEE 754 doubles. */
#pragma once

#if !defined(_WIN32) && !defined(_DEFAULT_SOURCE)
#define _DEFAULT_SOURCE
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
