/* Turns Falsish text that is run as code into a list of steps. */
#pragma once
#include "falsish/names.h"
#include "falsish/scan.h"

typedef enum {
    BFC_STEP_END,
    /* A command and the character after a backtick. Their operand is the character's code. */
    BFC_STEP_COMMAND,
    BFC_STEP_ALTERNATE,
    BFC_STEP_PUSH,
    BFC_STEP_PRINT,
    /* These have a name, and its variable if the program's source has that. */
    BFC_STEP_DEFINE,
    BFC_STEP_RUN,
    BFC_STEP_FETCH,
    BFC_STEP_STORE,
    /* The commands that are quick on integers, in the order of BFC_FALSISH_QUICK. */
    BFC_STEP_ADD,
    BFC_STEP_SUBTRACT,
    BFC_STEP_MULTIPLY,
    BFC_STEP_DIVIDE,
    BFC_STEP_EQUAL,
    BFC_STEP_GREATER,
    BFC_STEP_AND,
    BFC_STEP_DUPLICATE,
    BFC_STEP_SWAP,
    /* The push of an integer for one of the first seven, which is the next step. */
    BFC_STEP_ADD_CONSTANT,
    BFC_STEP_SUBTRACT_CONSTANT,
    BFC_STEP_MULTIPLY_CONSTANT,
    BFC_STEP_DIVIDE_CONSTANT,
    BFC_STEP_EQUAL_CONSTANT,
    BFC_STEP_GREATER_CONSTANT,
    BFC_STEP_AND_CONSTANT,
    /* The `$` of `$ n / n * -`, which is how Falsish spells a remainder. */
    BFC_STEP_REMAINDER
} bfc_step_kind;

#define BFC_FALSISH_QUICK "+-*/=>&$\\"

typedef struct {
    bfc_step_kind kind;
    bfc_value operand;
    bfc_value *variable;
} bfc_step;

/* The steps of the text being parsed. */
static struct {
    bfc_step *steps;
    size_t count, capacity;
} bfc_parsed;

/* Takes over the operand. */
static bfc_step *bfc_add_step(bfc_step_kind kind, bfc_value operand) {
    if (bfc_parsed.count == bfc_parsed.capacity) {
        bfc_parsed.capacity = 2 * bfc_parsed.capacity + 64;
        bfc_parsed.steps = bfc_reallocate(bfc_parsed.steps, bfc_parsed.capacity, sizeof(bfc_step));
    }
    bfc_parsed.steps[bfc_parsed.count] = (bfc_step){kind, operand, NULL};
    return &bfc_parsed.steps[bfc_parsed.count++];
}

static void bfc_name_step(bfc_step *step, bfc_step_kind kind) {
    step->kind = kind;
    step->variable = bfc_falsish_find_listed(step->operand.as.sequence);
}

static bfc_step *bfc_add_text_step(bfc_step_kind kind, const bfc_sequence *text, bfc_int start,
                                   bfc_int end) {
    return bfc_add_step(kind,
                        bfc_string_value(bfc_part(text, (size_t)start, (size_t)(end - start))));
}

static void bfc_falsish_parse_command(bfc_int code) {
    bfc_step *last = bfc_parsed.count > 0 ? &bfc_parsed.steps[bfc_parsed.count - 1] : NULL;
    int pushed = last && last->kind == BFC_STEP_PUSH ? last->operand.kind : 0;
    if (pushed == BFC_STRING && (code == ';' || code == ':')) {
        bfc_name_step(last, code == ';' ? BFC_STEP_FETCH : BFC_STEP_STORE);
        return;
    }
    int quick = 0;
    while (BFC_FALSISH_QUICK[quick] && BFC_FALSISH_QUICK[quick] != code) quick++;
    if (pushed == BFC_INT && BFC_STEP_ADD + quick <= BFC_STEP_AND)
        last->kind = BFC_STEP_ADD_CONSTANT + quick;
    bfc_add_step(BFC_FALSISH_QUICK[quick] ? BFC_STEP_ADD + quick : BFC_STEP_COMMAND,
                 bfc_int_value(code));
}

enum { BFC_REMAINDER_STEPS = 6 };

static void bfc_falsish_find_remainder(void) {
    if (bfc_parsed.count < BFC_REMAINDER_STEPS) return;
    bfc_step *steps = &bfc_parsed.steps[bfc_parsed.count - BFC_REMAINDER_STEPS];
    bool is_spelled =
        steps[0].kind == BFC_STEP_DUPLICATE && steps[1].kind == BFC_STEP_DIVIDE_CONSTANT &&
        steps[3].kind == BFC_STEP_MULTIPLY_CONSTANT && steps[5].kind == BFC_STEP_SUBTRACT;
    if (is_spelled && steps[1].operand.as.integer == steps[3].operand.as.integer &&
        steps[1].operand.as.integer > 0)
        steps[0].kind = BFC_STEP_REMAINDER;
}

/* The word that follows `<`, from `start` to `end`. */
static void bfc_falsish_parse_name(const bfc_sequence *text, bfc_int start, bfc_int end) {
    bool defines = bfc_falsish_defines(text, start, end);
    bfc_step *step = bfc_add_text_step(BFC_STEP_PUSH, text, start + defines, end - defines);
    if (defines || bfc_code_at(text, end - 1) == '!')
        bfc_name_step(step, defines ? BFC_STEP_DEFINE : BFC_STEP_RUN);
}

static void bfc_falsish_parse_token(const bfc_sequence *text, bfc_int start, bfc_int end,
                                    const char *at) {
    bfc_int first = bfc_code_at(text, start),
            second = end - start > 1 ? bfc_code_at(text, start + 1) : 0;
    if (bfc_is_digit(first)) {
        bfc_add_step(BFC_STEP_PUSH, bfc_falsish_parse_integer(text, start, end, false, at));
    } else if (first == '\'') {
        bfc_add_step(BFC_STEP_PUSH, bfc_int_value(second));
    } else if (first == '"') {
        bfc_add_text_step(BFC_STEP_PRINT, text, start + 1, end - 1);
    } else if (first == '[' || bfc_falsish_is_letter(first)) {
        bfc_add_text_step(BFC_STEP_PUSH, text, start, end);
    } else if (first == '<') {
        bfc_falsish_parse_name(text, start + 1, end);
    } else if (first != '`') {
        if (first != '{' && !bfc_is_space(first)) bfc_falsish_parse_command(first);
    } else if (second == '"') {
        bfc_add_text_step(BFC_STEP_PUSH, text, start + 2, end - 1);
    } else if (bfc_is_digit(second)) {
        bfc_add_step(BFC_STEP_PUSH, bfc_float_value(bfc_parse_float(text, start + 1, end)));
    } else {
        bfc_add_step(BFC_STEP_ALTERNATE, bfc_int_value(second));
    }
}

/* Fills bfc_parsed from the text of a lambda, up to its end, a break or a halt. */
static void bfc_falsish_parse(const bfc_sequence *text, const char *at) {
    bfc_falsish_scanner scanner = {text, 1, bfc_length(text) - 1, at};
    bfc_parsed.count = 0;
    for (bool halts = false; !halts && scanner.next < scanner.end;) {
        bfc_int start = scanner.next, second = bfc_falsish_peek(&scanner, 1);
        if (bfc_falsish_peek(&scanner, 0) == '`') {
            if (second < 0 || bfc_is_space(second)) break;
            halts = second == '`';
        }
        bfc_falsish_skip(&scanner);
        bfc_falsish_parse_token(text, start, scanner.next, at);
        bfc_falsish_find_remainder();
    }
    bfc_add_step(BFC_STEP_END, bfc_int_value(0));
}
