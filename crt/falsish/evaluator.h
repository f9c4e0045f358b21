/* Runs Falsish text that was made at run time, and hands any lambda of the source back to its C. */
#pragma once
#include "falsish/commands.h"
#include "falsish/scripts.h"
#include "recursion.h"

/* The result of a quick command on two integers. False if it takes the general way. */
BFC_TINY bool bfc_quick_result(bfc_step_kind kind, bfc_int a, bfc_int b, int64_t *result) {
    switch (kind) {
    case BFC_STEP_ADD: return !bfc_add_overflows(a, b, result);
    case BFC_STEP_SUBTRACT: return !bfc_sub_overflows(a, b, result);
    case BFC_STEP_MULTIPLY: return !bfc_mul_overflows(a, b, result);
    case BFC_STEP_DIVIDE:
        if (a < 0 || b <= 0) return false;
        *result = a / b;
        return true;
    case BFC_STEP_EQUAL: *result = bfc_flag(a == b); return true;
    case BFC_STEP_GREATER: *result = bfc_flag(a > b); return true;
    default: *result = a & b; return true;
    }
}

/* The cases of bfc_run_integers for a command, and for that command on a constant. */
#define BFC_QUICK_CASES(quick)                                                     \
    case quick:                                                                    \
        if (top == bfc_floor || top[-1].kind != BFC_INT ||                         \
            !bfc_quick_result(quick, top[-1].as.integer, x, &result))              \
            break;                                                                 \
        x = result, top--, step++;                                                 \
        continue;                                                                  \
    case quick##_CONSTANT:                                                         \
        if (!bfc_quick_result(quick, x, step->operand.as.integer, &result)) break; \
        x = result, step += 2;                                                     \
        continue

/* Runs steps for as long as an integer is on top, which stays in a register meanwhile. Gives the
 * first step that needs more, or that would fail. */
static inline const bfc_step *bfc_run_integers(const bfc_step *step) {
    bfc_value *top = bfc_top - 1;
    bfc_int x = top->as.integer;
    const bfc_value *other;
    for (int64_t result; step->kind != BFC_STEP_END;) {
        switch (step->kind) {
            BFC_QUICK_CASES(BFC_STEP_ADD);
            BFC_QUICK_CASES(BFC_STEP_SUBTRACT);
            BFC_QUICK_CASES(BFC_STEP_MULTIPLY);
            BFC_QUICK_CASES(BFC_STEP_DIVIDE);
            BFC_QUICK_CASES(BFC_STEP_EQUAL);
            BFC_QUICK_CASES(BFC_STEP_GREATER);
            BFC_QUICK_CASES(BFC_STEP_AND);
        case BFC_STEP_DUPLICATE:
            if (top + 1 == bfc_ceiling) break;
            *top++ = bfc_int_value(x), step++;
            continue;
        case BFC_STEP_REMAINDER:
            if (x < 0 || bfc_ceiling - top < 3) break;
            x %= step[1].operand.as.integer, step += BFC_REMAINDER_STEPS;
            continue;
        case BFC_STEP_SWAP:
            if (top == bfc_floor || top[-1].kind != BFC_INT) break;
            result = top[-1].as.integer;
            top[-1].as.integer = x;
            x = result, step++;
            continue;
        case BFC_STEP_PUSH:
        case BFC_STEP_FETCH:
            other = step->kind == BFC_STEP_PUSH ? &step->operand : step->variable;
            if (!other || other->kind != BFC_INT || top + 1 == bfc_ceiling) break;
            *top++ = bfc_int_value(x);
            x = other->as.integer, step++;
            continue;
        default: break;
        }
        break;
    }
    *top = bfc_int_value(x);
    bfc_top = top + 1;
    return step;
}

static inline bfc_value *bfc_variable_of(const bfc_step *step, const char *at) {
    if (step->variable && step->variable->kind != BFC_UNDEFINED) return step->variable;
    return bfc_falsish_find_defined(step->operand.as.sequence, at);
}

static void bfc_falsish_evaluate(bfc_value lambda, const char *at);

static void bfc_falsish_call(bfc_value lambda, const char *at) {
    bfc_enter(at);
    if (lambda.kind != BFC_LAMBDA || !bfc_call_lambda(bfc_lambda_number(lambda), at))
        bfc_falsish_evaluate(lambda, at);
    bfc_leave();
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

/* Runs a command that runs lambdas. */
static void bfc_falsish_control(bfc_int command, const char *at) {
    bfc_value y = bfc_pop(at), x = command == '!' ? bfc_int_value(0) : bfc_pop(at);
    if (command == '#') {
        bfc_falsish_loop(x, y, at);
    } else if (command == BFC_FALSISH_IF_ELSE) {
        bfc_falsish_call(bfc_falsish_pop_flag(at) ? x : y, at);
    } else if (command == '!' || bfc_falsish_is_true(x)) {
        bfc_falsish_call(y, at);
    }
    bfc_release(x);
    bfc_release(y);
}

static inline bool bfc_falsish_is_control(bfc_int command) {
    return command == '!' || command == '?' || command == '#' || command == BFC_FALSISH_IF_ELSE;
}

/* Any step but the end. */
BFC_NOINLINE static void bfc_run_step(const bfc_step *step, const char *at) {
    bfc_value x;
    switch (step->kind) {
    case BFC_STEP_ALTERNATE: bfc_falsish_alternate(step->operand.as.integer, at); break;
    case BFC_STEP_PRINT: bfc_put_string(step->operand.as.sequence); break;
    case BFC_STEP_DEFINE:
        x = bfc_pop(at);
        bfc_set(step->variable ? step->variable : bfc_falsish_find(step->operand.as.sequence), x);
        break;
    case BFC_STEP_STORE:
        x = bfc_pop(at);
        bfc_set(bfc_variable_of(step, at), x);
        break;
    case BFC_STEP_FETCH:
    case BFC_STEP_RUN:
        bfc_push(x = bfc_retain(*bfc_variable_of(step, at)), at);
        if (step->kind == BFC_STEP_RUN && bfc_falsish_is_text(x)) bfc_falsish_control('!', at);
        break;
    default:
        if (step->kind == BFC_STEP_PUSH ||
            (step->kind >= BFC_STEP_ADD_CONSTANT && step->kind <= BFC_STEP_AND_CONSTANT)) {
            bfc_push(bfc_retain(step->operand), at);
        } else if (bfc_falsish_is_control(step->operand.as.integer)) {
            bfc_falsish_control(step->operand.as.integer, at);
        } else {
            bfc_falsish_command(step->operand.as.integer, at);
        }
    }
}

/* ( lambda -- ) runs text. A syntax error in it is found before any of it runs. */
static void bfc_falsish_evaluate(bfc_value lambda, const char *at) {
    for (const bfc_step *step = bfc_steps_of(lambda, at);; step++) {
        if (bfc_top > bfc_floor && bfc_top[-1].kind == BFC_INT) step = bfc_run_integers(step);
        if (step->kind == BFC_STEP_END) return;
        bfc_run_step(step, at);
    }
}
