/* The Falsish commands on text. */
#pragma once
#include "falsish/numbers.h"
#include "falsish/written.h"
#include "stack/stack.h"

static bool bfc_falsish_is_lambda(const bfc_sequence *text) {
    bfc_int length = bfc_length(text);
    return length >= 2 && bfc_code_at(text, 0) == '[' && bfc_code_at(text, length - 1) == ']';
}

BFC_COLD static _Noreturn void bfc_falsish_refuse_to_run(bfc_value x, const char *at) {
    bfc_fail_kind(x, BFC_LAMBDA, at);
}

/* The text of a value that must be a lambda. */
static bfc_sequence *bfc_falsish_expect_lambda(bfc_value x, const char *at) {
    if (!bfc_falsish_is_text(x) || !bfc_falsish_is_lambda(x.as.sequence)) {
        bfc_falsish_refuse_to_run(x, at);
    }
    return x.as.sequence;
}

/* ( x -- lambda ) */
static bfc_sequence *bfc_falsish_quote(bfc_value x, const char *at) {
    return bfc_append_code(bfc_falsish_append(bfc_single('['), x, at), ']', at);
}

/* ( lambda -- text ) */
static bfc_sequence *bfc_falsish_unquote(bfc_value x, const char *at) {
    const bfc_sequence *lambda = bfc_falsish_expect_lambda(x, at);
    return bfc_part(lambda, 1, lambda->length - 2);
}

/* ( text -- text ) */
static bfc_sequence *bfc_falsish_reverse_text(const bfc_sequence *text) {
    bfc_sequence *reversed = bfc_new_sequence(text->layout, text->length);
    bfc_sequence own = *reversed;
    for (bfc_int i = bfc_length(text); i-- > 0;)
        bfc_add_element(&own, bfc_char_value(bfc_code_at(text, i)));
    reversed->length = own.length;
    return reversed;
}

/* ( x -- x ) leaves a number as it is. */
static inline bfc_value bfc_falsish_reverse(bfc_value x) {
    return bfc_falsish_is_text(x) ? bfc_string_value(bfc_falsish_reverse_text(x.as.sequence))
                                  : bfc_retain(x);
}

/* ( x -- n ) is 0 for a number. */
static inline bfc_int bfc_falsish_length(bfc_value x) {
    return bfc_falsish_is_text(x) ? bfc_length(x.as.sequence) : 0;
}

/* ( text -- last ... first n ) */
static bfc_int bfc_falsish_unpack(const bfc_sequence *text, const char *at) {
    const bfc_sequence own = *text;
    if (bfc_length(&own) > bfc_ceiling - bfc_top) bfc_raise(BFC_OVERFLOW, at);
    bfc_value *item = bfc_top;
    if (own.layout == BFC_BYTES) {
        bfc_sequence *singles = bfc_single(0);
        for (bfc_int i = bfc_length(&own); i-- > 0;)
            *item++ = bfc_string_value(singles + bfc_code_at(&own, i));
    } else {
        for (bfc_int i = bfc_length(&own); i-- > 0;)
            *item++ = bfc_string_value(bfc_single(bfc_code_at(&own, i)));
    }
    bfc_top = item;
    return bfc_length(&own);
}

/* ( last ... first n -- text ) */
static bfc_sequence *bfc_falsish_pack(bfc_int count, const char *at) {
    bfc_sequence *text = &bfc_empty;
    for (; count > 0; count--) {
        bfc_value item = bfc_pop(at);
        text = bfc_falsish_append(text, item, at);
        bfc_release(item);
    }
    return text;
}

static bfc_value bfc_falsish_parse_number(bfc_value x, const char *at) {
    bfc_sequence *text = x.as.sequence;
    bfc_int length = bfc_length(text), start = length > 0 && bfc_code_at(text, 0) == '-';
    bfc_int point = bfc_skip_digits(text, start);
    if (point == start) return x;
    if (point == length) {
        x = bfc_falsish_parse_integer(text, start, length, start > 0, at);
    } else if (bfc_code_at(text, point) == '.' && point + 1 < length &&
               bfc_skip_digits(text, point + 1) == length) {
        x = bfc_float_value(bfc_parse_float(text, 0, length));
    } else {
        return x;
    }
    bfc_release_sequence(text);
    return x;
}

/* ( x -- x ) turns a text that is written like a number into that number. */
static inline bfc_value bfc_falsish_to_number(bfc_value x, const char *at) {
    if (x.kind != BFC_STRING) return x;
    bfc_int only = x.as.sequence->length == 1 ? bfc_code_at(x.as.sequence, 0) : 0;
    if (!bfc_is_digit(only)) return bfc_falsish_parse_number(x, at);
    bfc_release(x);
    return bfc_int_value(only - '0');
}

/* ( ... -- ... ) does that to the whole stack. */
static void bfc_falsish_to_numbers(const char *at) {
    for (bfc_value *item = bfc_floor; item < bfc_top; item++) {
        *item = bfc_falsish_to_number(*item, at);
    }
}

/* ( a ... z -- z ... a ) */
static void bfc_falsish_reverse_stack(void) {
    for (bfc_value *low = bfc_floor, *high = bfc_top; high - low > 1; low++) {
        bfc_value item = *--high;
        *high = *low;
        *low = item;
    }
}
