/* The Falsish commands that run no lambda, on the stack in memory, for the evaluator. They share
 * the stacks, the variables and the primitives of compiled code. */
#pragma once
#include "falsish/big_numbers.h"
#include "falsish/console.h"
#include "falsish/names.h"
#include "falsish/text.h"
#include "process.h"
#include "stack/expect.h"
#include "stack/nested.h"

/* The commands that are not ASCII. */
enum {
    BFC_FALSISH_OVER = 0xa3,
    BFC_FALSISH_SECTION = 0xa7,
    BFC_FALSISH_PUT = 0xa9,
    BFC_FALSISH_REVERSE = 0xae,
    BFC_FALSISH_PILCROW = 0xb6,
    BFC_FALSISH_IF_ELSE = 0xbf,
    BFC_FALSISH_SHARP_S = 0xdf,
    BFC_FALSISH_PICK = 0xf8,
    BFC_FALSISH_DAGGER = 0x2021,
    BFC_FALSISH_ROLL = 0x2122
};

static void bfc_falsish_open(bfc_int count, const char *at) {
    bfc_open_stack(count, at);
    bfc_open_scope();
    for (int i = 0; i < BFC_FALSISH_LETTERS; i++) *bfc_variables[i].value = bfc_item_or_zero(i);
}

static bfc_value bfc_falsish_arithmetic(bfc_int command, bfc_value x, bfc_value y, const char *at) {
    int kinds = command == '&' || command == '|' ? BFC_FALSISH_INTEGER : BFC_FALSISH_NUMBER;
    bfc_expect(x, kinds, at);
    bfc_expect(y, kinds, at);
    switch (command) {
    case '+': return bfc_falsish_add(x, y, at);
    case '-': return bfc_falsish_sub(x, y, at);
    case '*': return bfc_falsish_mul(x, y, at);
#if BFC_BIG_INTEGERS
    case '/': return bfc_falsish_big_div(x, y, at);
    case '&': return bfc_falsish_big_and(x, y, at);
    case '|': return bfc_falsish_big_or(x, y, at);
    default: return bfc_float_value(bfc_falsish_big_float_div(x, y, at));
#else
    case '/': return bfc_int_value(bfc_falsish_div(x, y, at));
    case '&': return bfc_int_value(x.as.integer & y.as.integer);
    case '|': return bfc_int_value(x.as.integer | y.as.integer);
    default: return bfc_float_value(bfc_falsish_float_div(bfc_as_float(x), bfc_as_float(y), at));
#endif
    }
}

/* Runs a command that takes two items. The backtick stands for the division of floats. */
static void bfc_falsish_binary(bfc_int command, const char *at) {
    bfc_value y = bfc_pop(at), x = bfc_pop(at);
    switch (command) {
    case '=': bfc_push(bfc_int_value(bfc_flag(bfc_falsish_equal(x, y))), at); break;
    case '>': bfc_push(bfc_int_value(bfc_flag(bfc_falsish_greater(x, y, at))), at); break;
    case ':':
        bfc_expect(y, BFC_FALSISH_TEXT, at);
        bfc_falsish_store(bfc_retain(x), y.as.sequence, at);
        break;
    case BFC_FALSISH_PUT:
        bfc_expect(y, BFC_INT, at);
        bfc_put(bfc_retain(x), y.as.integer, at);
        break;
    default: bfc_push(bfc_falsish_arithmetic(command, x, y, at), at);
    }
    bfc_release(x);
    bfc_release(y);
}

static void bfc_falsish_command(bfc_int command, const char *at) {
    bfc_value x = bfc_int_value(0);
    switch (command) {
    case '+':
    case '-':
    case '*':
    case '/':
    case '&':
    case '|':
    case '=':
    case '>':
    case ':':
    case BFC_FALSISH_PUT: bfc_falsish_binary(command, at); break;
    case '_': bfc_push(bfc_falsish_neg(x = bfc_pop_kind(BFC_FALSISH_NUMBER, at), at), at); break;
    case '~':
        bfc_push(bfc_falsish_sub(bfc_int_value(-1), x = bfc_pop_kind(BFC_FALSISH_INTEGER, at), at),
                 at);
        break;
    case '$': bfc_push(bfc_pick(0, at), at); break;
    case '%': x = bfc_pop(at); break;
    case '\\': bfc_push(bfc_roll(1, at), at); break;
    case '@': bfc_push(bfc_roll(2, at), at); break;
    case BFC_FALSISH_OVER: bfc_push(bfc_pick(1, at), at); break;
    case BFC_FALSISH_PICK: bfc_push(bfc_pick(bfc_pop_kind(BFC_INT, at).as.integer, at), at); break;
    case BFC_FALSISH_ROLL: bfc_push(bfc_roll(bfc_pop_kind(BFC_INT, at).as.integer, at), at); break;
    case BFC_FALSISH_REVERSE: bfc_falsish_reverse_stack(); break;
    case BFC_FALSISH_SECTION: bfc_push(bfc_int_value(bfc_depth()), at); break;
    case BFC_FALSISH_DAGGER: bfc_clear(); break;
    case '(': bfc_falsish_open(bfc_pop_kind(BFC_INT, at).as.integer, at); break;
    case ')':
        bfc_close_stack(at);
        bfc_close_scope();
        break;
    case ';':
        x = bfc_pop_kind(BFC_FALSISH_TEXT, at);
        bfc_push(bfc_falsish_fetch(x.as.sequence, at), at);
        break;
    case BFC_FALSISH_PILCROW: *bfc_variables[BFC_FALSISH_MARK].value = bfc_int_value(1); break;
    case '.': bfc_falsish_print_number(x = bfc_pop_kind(BFC_FALSISH_NUMBER, at)); break;
    case ',': bfc_falsish_print(x = bfc_pop_kind(BFC_INT | BFC_FALSISH_TEXT, at), at); break;
    case '^': bfc_push(bfc_int_value(bfc_get_code()), at); break;
    case BFC_FALSISH_SHARP_S: bfc_flush(); break;
    default: break;
    }
    bfc_release(x);
}

/* Runs the command that a backtick makes of this character. */
static void bfc_falsish_alternate(bfc_int command, const char *at) {
    bfc_value x = bfc_int_value(0);
    switch (command) {
    case '`': bfc_exit(0);
    case '/': bfc_falsish_binary('`', at); break;
    case '[': bfc_push(bfc_string_value(bfc_falsish_quote(x = bfc_pop(at), at)), at); break;
    case ']': bfc_push(bfc_string_value(bfc_falsish_unquote(x = bfc_pop(at), at)), at); break;
    case '{':
        x = bfc_pop(at);
        if (!bfc_falsish_is_text(x)) bfc_push(bfc_retain(x), at);
        bfc_push(bfc_int_value(bfc_falsish_is_text(x) ? bfc_falsish_unpack(x.as.sequence, at) : 0),
                 at);
        break;
    case '}':
        x = bfc_pop_kind(BFC_INT, at);
        bfc_push(bfc_string_value(bfc_falsish_pack(x.as.integer, at)), at);
        break;
    case '^': bfc_push(bfc_string_value(bfc_falsish_read_line(at)), at); break;
    case BFC_FALSISH_REVERSE: bfc_push(bfc_falsish_reverse(x = bfc_pop(at)), at); break;
    case BFC_FALSISH_SECTION:
        bfc_push(bfc_int_value(bfc_falsish_length(x = bfc_pick(0, at))), at);
        break;
    case BFC_FALSISH_SHARP_S: bfc_falsish_to_numbers(at); break;
    case BFC_FALSISH_DAGGER: bfc_falsish_print_stack(); break;
    default: break;
    }
    bfc_release(x);
}
