/* Runs Falsish text that was made at run time. It shares the stacks, the variables and the
 * primitives of compiled code, and hands any lambda of the source back to that. */
#pragma once
#include "falsish/console.h"
#include "falsish/names.h"
#include "falsish/scan.h"
#include "falsish/text.h"
#include "process.h"
#include "recursion.h"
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

static void bfc_falsish_evaluate(bfc_value lambda, const char *at);

static void bfc_falsish_call(bfc_value lambda, const char *at) {
    bfc_enter(at);
    if (!bfc_call_lambda(bfc_lambda_number(lambda), at)) bfc_falsish_evaluate(lambda, at);
    bfc_leave();
}

static bfc_value bfc_falsish_pop_kind(int kinds, const char *at) {
    bfc_value x = bfc_pop(at);
    bfc_expect(x, kinds, at);
    return x;
}

static bool bfc_falsish_pop_flag(const char *at) {
    bfc_value x = bfc_pop(at);
    bool is_true = bfc_falsish_is_true(x);
    bfc_release(x);
    return is_true;
}

static void bfc_falsish_loop(bfc_value test, bfc_value body, const char *at) {
    bfc_value *mark = bfc_variables[BFC_FALSISH_MARK].value, outer_mark = *mark;
    *mark = bfc_undefined();
    while (mark->kind == BFC_UNDEFINED) {
        bfc_falsish_call(test, at);
        if (!bfc_falsish_pop_flag(at) || mark->kind != BFC_UNDEFINED) break;
        bfc_falsish_call(body, at);
    }
    *mark = outer_mark;
}

static void bfc_falsish_open(bfc_int count, const char *at) {
    bfc_open_stack(count, at);
    bfc_open_scope();
    for (int i = 0; i < BFC_FALSISH_LETTERS; i++) *bfc_variables[i].value = bfc_item_or_zero(i);
}

static bfc_value bfc_falsish_arithmetic(bfc_int command, bfc_value x, bfc_value y, const char *at) {
    int kinds = command == '&' || command == '|' ? BFC_INT : BFC_INT | BFC_FLOAT;
    bfc_expect(x, kinds, at);
    bfc_expect(y, kinds, at);
    switch (command) {
    case '+': return bfc_falsish_add(x, y, at);
    case '-': return bfc_falsish_sub(x, y, at);
    case '*': return bfc_falsish_mul(x, y, at);
    case '/': return bfc_int_value(bfc_falsish_div(x, y, at));
    case '&': return bfc_int_value(x.as.integer & y.as.integer);
    case '|': return bfc_int_value(x.as.integer | y.as.integer);
    default: return bfc_float_value(bfc_falsish_float_div(bfc_as_float(x), bfc_as_float(y), at));
    }
}

/* Runs a command that takes two items. The backtick stands for the division of floats. */
static void bfc_falsish_binary(bfc_int command, const char *at) {
    bfc_value y = bfc_pop(at), x = bfc_pop(at);
    switch (command) {
    case '=': bfc_push(bfc_int_value(bfc_flag(bfc_falsish_equal(x, y))), at); break;
    case '>': bfc_push(bfc_int_value(bfc_flag(bfc_falsish_greater(x, y, at))), at); break;
    case '#': bfc_falsish_loop(x, y, at); break;
    case '?':
        if (bfc_falsish_is_true(x)) bfc_falsish_call(y, at);
        break;
    case BFC_FALSISH_IF_ELSE: bfc_falsish_call(bfc_falsish_pop_flag(at) ? x : y, at); break;
    case ':':
        bfc_expect(y, BFC_STRING | BFC_LAMBDA, at);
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
    case '#':
    case '?':
    case ':':
    case BFC_FALSISH_IF_ELSE:
    case BFC_FALSISH_PUT: bfc_falsish_binary(command, at); break;
    case '_':
        bfc_push(bfc_falsish_neg(bfc_falsish_pop_kind(BFC_INT | BFC_FLOAT, at), at), at);
        break;
    case '~': bfc_push(bfc_int_value(~bfc_falsish_pop_kind(BFC_INT, at).as.integer), at); break;
    case '$': bfc_push(bfc_pick(0, at), at); break;
    case '%': x = bfc_pop(at); break;
    case '\\': bfc_push(bfc_roll(1, at), at); break;
    case '@': bfc_push(bfc_roll(2, at), at); break;
    case BFC_FALSISH_OVER: bfc_push(bfc_pick(1, at), at); break;
    case BFC_FALSISH_PICK:
        bfc_push(bfc_pick(bfc_falsish_pop_kind(BFC_INT, at).as.integer, at), at);
        break;
    case BFC_FALSISH_ROLL:
        bfc_push(bfc_roll(bfc_falsish_pop_kind(BFC_INT, at).as.integer, at), at);
        break;
    case BFC_FALSISH_REVERSE: bfc_falsish_reverse_stack(); break;
    case BFC_FALSISH_SECTION: bfc_push(bfc_int_value(bfc_depth()), at); break;
    case BFC_FALSISH_DAGGER: bfc_clear(); break;
    case '(': bfc_falsish_open(bfc_falsish_pop_kind(BFC_INT, at).as.integer, at); break;
    case ')':
        bfc_close_stack(at);
        bfc_close_scope();
        break;
    case ';':
        x = bfc_falsish_pop_kind(BFC_STRING | BFC_LAMBDA, at);
        bfc_push(bfc_falsish_fetch(x.as.sequence, at), at);
        break;
    case '!': bfc_falsish_call(x = bfc_pop(at), at); break;
    case BFC_FALSISH_PILCROW: *bfc_variables[BFC_FALSISH_MARK].value = bfc_int_value(1); break;
    case '.': bfc_falsish_print_number(bfc_falsish_pop_kind(BFC_INT | BFC_FLOAT, at)); break;
    case ',':
        bfc_falsish_print(x = bfc_falsish_pop_kind(BFC_INT | BFC_STRING | BFC_LAMBDA, at), at);
        break;
    case '^': bfc_push(bfc_int_value(bfc_get_code()), at); break;
    case BFC_FALSISH_SHARP_S: bfc_flush(); break;
    default:
        if (bfc_falsish_is_letter(command)) bfc_push(bfc_string_value(bfc_single(command)), at);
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
        if (!bfc_is_sequence(x)) bfc_push(x, at);
        bfc_push(bfc_int_value(bfc_is_sequence(x) ? bfc_falsish_unpack(x.as.sequence, at) : 0), at);
        break;
    case '}':
        x = bfc_falsish_pop_kind(BFC_INT, at);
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

/* Runs the word that follows `<`, from `start` to `end`. */
static void bfc_falsish_name(const bfc_sequence *text, bfc_int start, bfc_int end, const char *at) {
    bool defines = bfc_falsish_defines(text, start, end);
    bfc_sequence *name =
        bfc_copy_part(text, (size_t)(start + defines), (size_t)(end - start - 2 * defines));
    if (defines) {
        bfc_value x = bfc_pop(at);
        bfc_set(bfc_falsish_find(name), x);
    } else if (bfc_code_at(text, end - 1) == '!') {
        bfc_push(bfc_falsish_fetch(name, at), at);
        if (bfc_is_sequence(bfc_top[-1])) bfc_falsish_command('!', at);
    } else {
        bfc_push(bfc_string_value(bfc_retain_sequence(name)), at);
    }
    bfc_release_sequence(name);
}

static void bfc_falsish_push_part(const bfc_sequence *text, bfc_int start, bfc_int end,
                                  const char *at) {
    bfc_push(bfc_string_value(bfc_copy_part(text, (size_t)start, (size_t)(end - start))), at);
}

/* Runs the token from `start` to `end`. */
static void bfc_falsish_token(const bfc_sequence *text, bfc_int start, bfc_int end,
                              const char *at) {
    bfc_int first = bfc_code_at(text, start),
            second = end - start > 1 ? bfc_code_at(text, start + 1) : 0;
    int64_t number = 0;
    if (bfc_is_digit(first) && bfc_parse_digits(text, start, end, false, &number)) {
        bfc_push(bfc_int_value(number), at);
    } else if (first == '\'') {
        bfc_push(bfc_int_value(second), at);
    } else if (first == '"') {
        for (bfc_int i = start + 1; i < end - 1; i++) bfc_put_code(bfc_code_at(text, i));
    } else if (first == '[') {
        bfc_falsish_push_part(text, start, end, at);
    } else if (first == '<') {
        bfc_falsish_name(text, start + 1, end, at);
    } else if (first != '`') {
        bfc_falsish_command(first, at);
    } else if (second == '"') {
        bfc_falsish_push_part(text, start + 2, end - 1, at);
    } else if (bfc_is_digit(second)) {
        bfc_push(bfc_float_value(bfc_parse_float(text, start + 1, end)), at);
    } else {
        bfc_falsish_alternate(second, at);
    }
}

/* Whether the next token is a break, or a halt if `halt`. */
static bool bfc_falsish_stops(const bfc_falsish_scanner *scanner, bool halt) {
    bfc_int second = bfc_falsish_peek(scanner, 1);
    return bfc_falsish_peek(scanner, 0) == '`' &&
           (halt ? second == '`' : second < 0 || bfc_is_space(second));
}

/* ( lambda -- ) runs text. A syntax error in it is found before any of it runs. */
static void bfc_falsish_evaluate(bfc_value lambda, const char *at) {
    const bfc_sequence *text = bfc_falsish_expect_lambda(lambda, at);
    bfc_falsish_scanner scanner = {text, 1, bfc_length(text) - 1, at};
    for (bool halts = false;
         !halts && scanner.next < scanner.end && !bfc_falsish_stops(&scanner, false);) {
        halts = bfc_falsish_stops(&scanner, true);
        bfc_falsish_skip(&scanner);
    }
    scanner.end = scanner.next;
    for (scanner.next = 1; scanner.next < scanner.end;) {
        bfc_int start = scanner.next;
        bfc_falsish_skip(&scanner);
        bfc_falsish_token(text, start, scanner.next, at);
    }
}
