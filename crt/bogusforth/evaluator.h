/* Runs the files of `(`. They share the stack, the variables and the primitives of compiled code,
 * and hand any function of the program's own source back to that. */
#pragma once
#include "bogusforth/parse.h"
#include "process.h"
#include "recursion.h"
#include "stack/expect.h"
#include "stack/program.h"
#include "stack/roll.h"

/* Well above what programs need, and far below what would fill the memory with parsed files. */
enum { BFC_BOGUS_MAX_RUNNING_FILES = 1000, BFC_BOGUS_SYSTEM_COMMANDS = 10 };

/* What `v` prints. */
static const bfc_sequence *bfc_bogus_vocabulary;

static void bfc_bogus_run_steps(bfc_bogus_step *step, bfc_int count, const char *at);

/* ( f -- ) for a function that came from a file. */
static void bfc_bogus_run_loaded(bfc_sequence *function, const char *at) {
    bfc_bogus_step *step = (bfc_bogus_step *)function;
    bfc_bogus_run_steps(step + 1, step->operand, at);
}

static void bfc_bogus_call(bfc_value function, const char *at) {
    bfc_enter(at);
    if (!bfc_call_lambda(bfc_lambda_number(function), at)) {
        bfc_bogus_run_loaded(function.as.sequence, at);
    }
    bfc_leave();
}

static bool bfc_bogus_is_in_use(const bfc_bogus_file *file) {
    for (bfc_int i = 0; i < file->count; i++) {
        if (file->steps[i].source.text.references > 1) return true;
    }
    return false;
}

/* Keeps a file that has finished for as long as one of its functions exists. */
static void bfc_bogus_retire(bfc_bogus_file *finished) {
    static bfc_bogus_file *retired;
    finished->next = retired;
    retired = finished;
    for (bfc_bogus_file **link = &retired, *file; (file = *link);) {
        if (bfc_bogus_is_in_use(file)) {
            link = &file->next;
            continue;
        }
        *link = file->next;
        for (bfc_int i = 0; i < file->count; i++) {
            bfc_release_sequence(file->steps[i].string);
            bfc_release_sequence(file->steps[i].at);
        }
        bfc_release_sequence(file->text);
        free(file->steps);
        free(file);
    }
}

/* ( name -- ) */
static void bfc_bogus_run_file(const bfc_sequence *name, const bfc_sequence *vocabulary,
                               const char *at) {
    static int running;
    if (++running > BFC_BOGUS_MAX_RUNNING_FILES) {
        bfc_fail("stack overflow: files are nested too deeply", at);
    }
    bfc_bogus_vocabulary = vocabulary;
    bfc_bogus_file *file = bfc_bogus_parse(name, at);
    bfc_bogus_run_steps(file->steps, file->count, at);
    bfc_bogus_retire(file);
    running--;
}

static bfc_int bfc_bogus_pop_number(const char *at) { return bfc_pop_kind(BFC_INT, at).as.integer; }

static bool bfc_bogus_top_is(int kind) { return bfc_depth() > 0 && bfc_top[-1].kind == kind; }

static bfc_int bfc_bogus_arithmetic(int command, bfc_int a, bfc_int b, const char *at) {
    switch (command) {
    case '+': return bfc_add(a, b);
    case '-': return bfc_sub(a, b);
    case '*': return bfc_mul(a, b);
    case '/': return bfc_div(a, b, at);
    case 'm': return bfc_rem(a, b, at);
    case '^': return bfc_pow(a, b, at);
    case '!': return bfc_bogus_root(a, b, at);
    case '&': return bfc_flag(a && b);
    case '|': return bfc_flag(a || b);
    case 'l': return bfc_flag(!a != !b);
    case 'a': return a & b;
    case 'o': return a | b;
    default: return a ^ b;
    }
}

/* Runs a command that takes two values. */
static void bfc_bogus_binary(int command, const char *at) {
    bfc_value y = bfc_pop(at), x = bfc_pop(at);
    if (command != '=' && command != '>') {
        if (command != 'j') {
            bfc_expect(x, command == '#' ? BFC_LAMBDA : command == 'e' ? BFC_STRING : BFC_INT, at);
        }
        bfc_expect(y, command == '#' ? BFC_LAMBDA : BFC_INT, at);
    }
    switch (command) {
    case '=': bfc_push(bfc_int_value(bfc_flag(bfc_bogus_equal(x, y))), at); break;
    case '>': bfc_push(bfc_int_value(bfc_flag(bfc_bogus_greater(x, y, at))), at); break;
    case 'j': bfc_bogus_print_field(x, y.as.integer); break;
    case 'k': bfc_bogus_print_decimals(x.as.integer, y.as.integer, at); break;
    case '#':
        for (bfc_bogus_call(x, at); bfc_bogus_pop_number(at); bfc_bogus_call(x, at)) {
            bfc_bogus_call(y, at);
        }
        break;
    case 'e':
        bfc_push(y.as.integer < 0
                     ? bfc_int_value(bfc_length(x.as.sequence))
                     : bfc_string_value(bfc_bogus_extract(x.as.sequence, y.as.integer)),
                 at);
        break;
    default:
        bfc_push(bfc_int_value(bfc_bogus_arithmetic(command, x.as.integer, y.as.integer, at)), at);
    }
    bfc_release(x);
    bfc_release(y);
}

/* `?` */
static void bfc_bogus_choose(const char *at) {
    bfc_value last = bfc_pop_kind(BFC_LAMBDA, at);
    if (bfc_bogus_top_is(BFC_LAMBDA)) {
        bfc_value first = bfc_take();
        bfc_bogus_call(bfc_bogus_pop_number(at) ? first : last, at);
        bfc_release(first);
    } else if (bfc_bogus_pop_number(at)) {
        bfc_bogus_call(last, at);
    }
    bfc_release(last);
}

/* `u` with a number on top. */
static bfc_sequence *bfc_bogus_join_or_cut(const char *at) {
    bfc_int number = bfc_bogus_pop_number(at);
    bool joins = bfc_bogus_top_is(BFC_STRING);
    if (joins && number != 0) {
        bfc_fail_showing("expected 0 above the strings to join, found %", number, 0, at);
    }
    bfc_value second = bfc_pop(at);
    bfc_sequence *first = bfc_pop_kind(BFC_STRING, at).as.sequence;
    if (joins) return bfc_concatenate(first, second.as.sequence, at);
    bfc_expect(second, BFC_INT, at);
    bfc_bogus_check_part(second.as.integer, number, at);
    return bfc_bogus_substring(first, second.as.integer, number);
}

/* Runs a command that takes one string. */
static void bfc_bogus_on_string(int command, const char *at) {
    bfc_sequence *string = bfc_pop_kind(BFC_STRING, at).as.sequence;
    switch (command) {
    case ',': bfc_push(bfc_int_value(bfc_bogus_to_number(string)), at); break;
    case 'u': bfc_push(bfc_int_value(bfc_bogus_first_byte(string)), at); break;
    case '(': bfc_bogus_run_file(string, bfc_bogus_vocabulary, at); break;
    case 'y': bfc_bogus_yield(string, at); break;
    case 's': bfc_bogus_show_file(string, at); break;
    case 'c': bfc_bogus_change_directory(string, at); break;
    default: bfc_bogus_set_buffer(string);
    }
    bfc_release_sequence(string);
}

/* Prints the last lines of the vocabulary. */
static void bfc_bogus_help(bfc_int lines) {
    const char *text = bfc_bogus_vocabulary->elements;
    size_t start = bfc_bogus_vocabulary->length - 1;
    while (start > 0 && (text[start - 1] != '\n' || --lines > 0)) start--;
    bfc_put_bytes(text + start, bfc_bogus_vocabulary->length - start);
}

static void bfc_bogus_command(int command, const char *at) {
    bfc_value x = bfc_int_value(0);
    switch (command) {
    case '%': bfc_push(bfc_pick(0, at), at); break;
    case ';': x = bfc_pop(at); break;
    case '$': bfc_push(bfc_roll(1, at), at); break;
    case '_': bfc_push(bfc_roll(2, at), at); break;
    case 'p': bfc_push(bfc_pick(bfc_bogus_pop_number(at), at), at); break;
    case 'r': bfc_push(bfc_roll(bfc_bogus_pop_number(at), at), at); break;
    case '}': bfc_push(bfc_int_value(bfc_depth()), at); break;
    case ')': bfc_clear(); break;
    case ':': bfc_bogus_show_stack(at); break;
    case '@': bfc_bogus_call(x = bfc_pop_kind(BFC_LAMBDA, at), at); break;
    case '?': bfc_bogus_choose(at); break;
    case '\\': bfc_push(bfc_int_value(bfc_neg(bfc_bogus_pop_number(at))), at); break;
    case '~': bfc_push(bfc_int_value(bfc_flag(!bfc_bogus_pop_number(at))), at); break;
    case 'n': bfc_push(bfc_int_value(~bfc_bogus_pop_number(at)), at); break;
    case 'g':
        x = bfc_pop_kind(BFC_INT, at);
        if (x.as.integer == 0) bfc_random_reseed();
        if (x.as.integer != 0) bfc_push(bfc_int_value(bfc_bogus_random(x.as.integer)), at);
        break;
    case 'i': bfc_bogus_print(x = bfc_pop(at)); break;
    case '\'': bfc_put_byte(bfc_bogus_pop_number(at)); break;
    case '.': bfc_put_byte('\n'); break;
    case '<': bfc_push(bfc_string_value(bfc_bogus_read_logged_line(at)), at); break;
    case 'q': bfc_exit(bfc_bogus_pop_number(at) & 255);
    case 'w': bfc_bogus_print_directory(at); break;
    case 'd': bfc_bogus_list_directory(at); break;
    case 'f': bfc_push(bfc_string_value(bfc_bogus_buffer()), at); break;
    case ']': bfc_bogus_switch_logging(); break;
    case 'z': bfc_bogus_switch_tracing(); break;
    case 'v': bfc_bogus_help(INT32_MAX); break;
    case 'h': bfc_bogus_help(BFC_BOGUS_SYSTEM_COMMANDS); break;
    case 'u':
        if (bfc_bogus_top_is(BFC_STRING)) {
            bfc_bogus_on_string(command, at);
        } else {
            bfc_push(bfc_string_value(bfc_bogus_join_or_cut(at)), at);
        }
        break;
    case ',':
    case '(':
    case 'y':
    case 's':
    case 'c':
    case 'b': bfc_bogus_on_string(command, at); break;
    default: bfc_bogus_binary(command, at);
    }
    bfc_release(x);
}

static void bfc_bogus_run_step(bfc_bogus_step *step, const char *at) {
    if (step->kind < BFC_BOGUS_NUMBER || step->kind == BFC_BOGUS_FETCH ||
        step->kind == BFC_BOGUS_STORE || step->kind == BFC_BOGUS_CALL) {
        bfc_bogus_trace(&step->source.text, at);
    }
    switch (step->kind) {
    case BFC_BOGUS_NUMBER: bfc_push(bfc_int_value(step->operand), at); break;
    case BFC_BOGUS_STRING: bfc_push(bfc_retain(bfc_string_value(step->string)), at); break;
    case BFC_BOGUS_FUNCTION: bfc_push(bfc_retain(bfc_lambda_value(&step->source.text)), at); break;
    case BFC_BOGUS_FETCH: bfc_push(bfc_retain(*bfc_variables[step->operand].value), at); break;
    case BFC_BOGUS_STORE: bfc_set(bfc_variables[step->operand].value, bfc_pop(at)); break;
    case BFC_BOGUS_CALL: bfc_bogus_run_loaded(&step[step->operand].source.text, at); break;
    case BFC_BOGUS_DEFINITION: break;
    default: bfc_bogus_command(step->kind, at);
    }
}

static void bfc_bogus_run_steps(bfc_bogus_step *steps, bfc_int count, const char *at) {
    bfc_enter(at);
    for (bfc_int i = 0; i < count; i++) {
        bfc_bogus_run_step(&steps[i], steps[i].at->elements);
        if (steps[i].kind == BFC_BOGUS_FUNCTION || steps[i].kind == BFC_BOGUS_DEFINITION) {
            i += steps[i].operand;
        }
    }
    bfc_leave();
}
