/* The pieces that the operations of forth/engine.h are made of. They use its locals and labels. */
#pragma once
#include "platform/labels.h"

/* `top` is the top item, and `item` its place in memory. */
#define BFC_OP(form, kind) BFC_STEP(op, BFC_FORTH_##form + BFC_FORTH_##kind, form##_##kind)
#define BFC_NEXT_OP \
    op++;           \
    BFC_GO_TO(op)
#define BFC_JUMP                              \
    if (BFC_UNLIKELY(!op->target)) goto link; \
    op = op->target;                          \
    BFC_GO_TO(op)
#define BFC_TAKES(count) \
    if (BFC_UNLIKELY(item + 1 - (count) < bottom)) goto underflow
#define BFC_ADDS(count) \
    if (BFC_UNLIKELY(item + (count) >= bfc_ceiling)) goto overflow
#define BFC_PUSH(value) \
    BFC_ADDS(1);        \
    x = (value);        \
    *item++ = top;      \
    top = x
#define BFC_DROP(count) \
    item -= (count);    \
    top = *item
#define BFC_TAKES_RETURNS(count) \
    if (BFC_UNLIKELY(returns < bfc_forth_returns + (count))) goto return_underflow
#define BFC_PUSH_RETURN(value)                                                                    \
    if (BFC_UNLIKELY(returns == bfc_forth_returns + BFC_FORTH_STACK_CELLS)) goto return_overflow; \
    *returns++ = (value)
#define BFC_SAVE        \
    *item = top;        \
    bfc_top = item + 1; \
    bfc_forth_calls.return_depth = returns - bfc_forth_returns
#define BFC_LOAD        \
    item = bfc_top - 1; \
    top = *item;        \
    returns = bfc_forth_returns + bfc_forth_calls.return_depth
#define BFC_GO_TO_IP                                                \
    number = bfc_forth_trace_number(ip);                            \
    if (BFC_UNLIKELY(number <= BFC_FORTH_UNTRANSLATED)) goto enter; \
    op = &bfc_forth_ops[number];                                    \
    BFC_GO_TO(op)
/* An access at the top item plus the operand. Afterwards `place` is where that lies. */
#define BFC_ACCESS(kind, count)           \
    BFC_OP(PLAIN, kind) BFC_TAKES(count); \
    top = bfc_add(top, op->operand);      \
    BFC_FIND_PLACE(BFC_FORTH_##kind)
#define BFC_FIND_PLACE(kind)                      \
    if (BFC_UNLIKELY(!bfc_forth_is_plain(top))) { \
        x = kind;                                 \
        goto rare_row;                            \
    }                                             \
    place = bfc_forth_memory + (top - BFC_FORTH_ORIGIN)
/* A word that pushes a copy of something: alone, and before `+` or `@`. */
#define BFC_COPY(kind, check, value)                 \
    BFC_OP(PLAIN, kind) check;                       \
    BFC_PUSH(bfc_add(value, op->operand));           \
    BFC_NEXT_OP;                                     \
    BFC_OP(THEN_ADD, kind) check;                    \
    BFC_TAKES(1);                                    \
    top = bfc_add(top, bfc_add(value, op->operand)); \
    BFC_NEXT_OP;                                     \
    BFC_OP(THEN_FETCH, kind) check;                  \
    BFC_PUSH(bfc_add(value, op->operand));           \
    BFC_FIND_PLACE(BFC_FORTH_FETCH);                 \
    top = (bfc_int)bfc_load_cell(place);             \
    BFC_NEXT_OP
#define BFC_VARIABLE (bfc_forth_memory + op->operand)
#define BFC_LOCAL (bfc_forth_memory + frame.locals + op->local)
/* The value is that of `x` and `y`. */
#define BFC_OPERATOR(kind, value)            \
    BFC_OP(PLAIN, kind) BFC_TAKES(2);        \
    x = *--item;                             \
    y = top;                                 \
    top = (value);                           \
    BFC_NEXT_OP;                             \
    BFC_OP(WITH_OPERAND, kind) BFC_TAKES(1); \
    x = top;                                 \
    y = op->operand;                         \
    top = (value);                           \
    BFC_NEXT_OP
#define BFC_BRANCH_UNLESS(test) \
    if (test) {                 \
        BFC_NEXT_OP;            \
    }                           \
    BFC_JUMP
#define BFC_COMPARISON(kind, test)           \
    BFC_OPERATOR(kind, bfc_flag(test));      \
    BFC_OP(TEST, kind) BFC_TAKES(2);         \
    x = item[-1];                            \
    y = top;                                 \
    BFC_DROP(2);                             \
    BFC_BRANCH_UNLESS(test);                 \
    BFC_OP(TEST_OPERAND, kind) BFC_TAKES(1); \
    x = top;                                 \
    y = op->operand;                         \
    BFC_DROP(1);                             \
    BFC_BRANCH_UNLESS(test);                 \
    BFC_OP(PEEK, kind) BFC_TAKES(2);         \
    x = item[-1];                            \
    y = top;                                 \
    BFC_BRANCH_UNLESS(test);                 \
    BFC_OP(PEEK_OPERAND, kind) BFC_TAKES(1); \
    x = top;                                 \
    y = op->operand;                         \
    BFC_BRANCH_UNLESS(test)
/* Afterwards `floats` points past the top float as it was. */
#define BFC_ON_FLOATS(kind, takes, gives)                                    \
    BFC_OP(PLAIN, kind) floats = bfc_float_top;                              \
    if (BFC_UNLIKELY(!bfc_forth_floats_fit(takes, gives))) goto float_fault; \
    bfc_float_top += (gives) - (takes)
