/* The $0M operators for operands whose kinds are known only at run time. Each is quick for
 * numbers, and leaves the rest to a function of its own. */
#pragma once
#include "som/convert.h"
#include "som/sequences.h"
#include "som/strings.h"
#include "som/text.h"

static inline bfc_int bfc_som_add_to_char(bfc_int a, bfc_int b, const char *at) {
    return bfc_som_check_char(bfc_add(a, b), at);
}

static inline bfc_int bfc_som_sub_from_char(bfc_int a, bfc_int b, const char *at) {
    return bfc_som_check_char(bfc_sub(a, b), at);
}

/* Takes over `a`. */
static bfc_value bfc_som_concatenate(bfc_value a, bfc_value b, const char *at) {
    if (a.kind == BFC_ARRAY && b.kind != BFC_ARRAY) {
        return bfc_array_value(bfc_append(a.as.sequence, bfc_retain(b), at));
    }
    if (b.kind == BFC_ARRAY) {
        bfc_sequence *second = bfc_retain_sequence(b.as.sequence);
        return bfc_array_value(a.kind == BFC_ARRAY ? bfc_concatenate(a.as.sequence, second, at)
                                                   : bfc_prepend(a, second, at));
    }
    if (a.kind != BFC_STRING && b.kind != BFC_STRING) bfc_som_refuse(a, b, at);
    bfc_sequence *first =
        a.kind == BFC_STRING ? a.as.sequence : bfc_som_append_plain(&bfc_empty, a, at);
    return bfc_string_value(bfc_som_append_plain(first, b, at));
}

/* Takes over `a`. */
static inline bfc_value bfc_som_add(bfc_value a, bfc_value b, const char *at) {
    if (bfc_both(a, b, BFC_INT)) return bfc_int_value(bfc_add(a.as.integer, b.as.integer));
    if (bfc_both(a, b, BFC_INTEGRAL)) {
        return bfc_char_value(bfc_som_add_to_char(a.as.integer, b.as.integer, at));
    }
    if (bfc_both(a, b, BFC_NUMBER)) return bfc_float_value(bfc_as_float(a) + bfc_as_float(b));
    return bfc_som_concatenate(a, b, at);
}

/* ( number number -- number ) */
static inline bfc_value bfc_som_sub(bfc_value a, bfc_value b, const char *at) {
    if (!bfc_both(a, b, BFC_INTEGRAL)) return bfc_float_value(bfc_as_float(a) - bfc_as_float(b));
    if (a.kind == b.kind || a.kind == BFC_INT) {
        return bfc_int_value(bfc_sub(a.as.integer, b.as.integer));
    }
    return bfc_char_value(bfc_som_sub_from_char(a.as.integer, b.as.integer, at));
}

static inline bfc_value bfc_som_mul(bfc_value a, bfc_value b, const char *at) {
    if (bfc_both(a, b, BFC_INTEGRAL)) return bfc_int_value(bfc_mul(a.as.integer, b.as.integer));
    if (bfc_both(a, b, BFC_NUMBER)) return bfc_float_value(bfc_as_float(a) * bfc_as_float(b));
    if (!bfc_som_is_seq(a) || b.kind != BFC_INT) bfc_som_refuse(a, b, at);
    return bfc_som_like(a, bfc_som_repeat(a.as.sequence, b.as.integer, at));
}

/* A function, so that no C compiler sees a division by a constant zero and warns. */
static inline double bfc_som_div_doubles(double a, double b) { return a / b; }

static inline bfc_value bfc_som_div(bfc_value a, bfc_value b, const char *at) {
    if (bfc_both(a, b, BFC_INTEGRAL)) return bfc_int_value(bfc_div(a.as.integer, b.as.integer, at));
    if (bfc_both(a, b, BFC_NUMBER)) return bfc_float_value(bfc_as_float(a) / bfc_as_float(b));
    if (a.kind != BFC_STRING || !bfc_is(b, BFC_STRING | BFC_CHAR)) bfc_som_refuse(a, b, at);
    return bfc_array_value(bfc_som_split_any(a.as.sequence, b, at));
}

#include <math.h>
static inline double bfc_som_rem_doubles(double a, double b) { return fmod(a, b); }

/* ( number number -- number ) */
static inline bfc_value bfc_som_rem(bfc_value a, bfc_value b, const char *at) {
    if (bfc_both(a, b, BFC_INTEGRAL)) return bfc_int_value(bfc_rem(a.as.integer, b.as.integer, at));
    return bfc_float_value(bfc_som_rem_doubles(bfc_as_float(a), bfc_as_float(b)));
}

#include <math.h>
static inline double bfc_som_pow_doubles(double a, double b) { return pow(a, b); }

static inline bfc_value bfc_som_pow(bfc_value a, bfc_value b, const char *at) {
    if (bfc_both(a, b, BFC_INTEGRAL)) return bfc_int_value(bfc_pow(a.as.integer, b.as.integer, at));
    if (bfc_both(a, b, BFC_NUMBER)) {
        return bfc_float_value(bfc_som_pow_doubles(bfc_as_float(a), bfc_as_float(b)));
    }
    if (a.kind != BFC_STRING || !bfc_is(b, BFC_STRING | BFC_CHAR)) bfc_som_refuse(a, b, at);
    return bfc_int_value(bfc_som_find_any(a.as.sequence, b));
}

static inline bfc_value bfc_som_equal(bfc_value a, bfc_value b, const char *at) {
    if (bfc_som_is_seq(a) && b.kind == BFC_INT) {
        return bfc_som_index(a.as.sequence, b.as.integer, at);
    }
    return bfc_int_value(bfc_som_same(a, b));
}

/* Takes over `a`. `sign` is -1 for `<` and 1 for `>`. */
static inline bfc_value bfc_som_angle(bfc_value a, bfc_value b, int sign, const char *at) {
    if (bfc_som_is_seq(a) && b.kind == BFC_INT) {
        return sign < 0 ? bfc_som_first(a, b.as.integer) : bfc_som_last(a, b.as.integer);
    }
    bool holds = bfc_som_ranks(a, b, sign, at);
    bfc_release(a);
    return bfc_int_value(holds);
}

static inline bfc_value bfc_som_less(bfc_value a, bfc_value b, const char *at) {
    return bfc_som_angle(a, b, -1, at);
}

static inline bfc_value bfc_som_greater(bfc_value a, bfc_value b, const char *at) {
    return bfc_som_angle(a, b, 1, at);
}
