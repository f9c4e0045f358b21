/* The threaded engine: it runs the system's compiler, and the words that have no C.
 *
 * It runs the traces of forth/traces.h with the top of the stack and the stacks' pointers in
 * locals. Whatever is rare goes to bfc_forth_step. */
#pragma once
#include "forth/arithmetic.h"
#include "forth/operations.h"
#include "forth/traces.h"

/* Whether an address is in memory, and in no window. */
static inline bool bfc_forth_is_plain(bfc_int address) {
    uint64_t offset = (uint64_t)address - BFC_FORTH_ORIGIN;
    return offset < bfc_forth_size && !bfc_forth_in_window(address);
}

static inline bool bfc_forth_floats_fit(int takes, int gives) {
    return (takes == 0 || bfc_float_top - takes >= bfc_float_floor) &&
           (gives <= takes || bfc_float_top < bfc_float_ceiling);
}

/* Whether a token is threaded code that has no frame. */
static inline bool bfc_forth_is_bare_definition(bfc_int xt) {
    bfc_int lowest = bfc_add(xt, BFC_FORTH_NATIVE_FIELD);
    if (!bfc_forth_holds(lowest, -BFC_FORTH_NATIVE_FIELD)) return false;
    const unsigned char *header = bfc_forth_memory + (xt - BFC_FORTH_ORIGIN);
    return bfc_load_cell(header + BFC_FORTH_KIND_FIELD) == BFC_FORTH_COLON &&
           bfc_load_cell(header + BFC_FORTH_EXTRA_FIELD) == 0 &&
           bfc_load_cell(header + BFC_FORTH_NATIVE_FIELD) == 0;
}

/* The newest frame, as the engine needs it. A program can overwrite where that is kept. */
typedef struct {
    /* The offset of its locals in memory. */
    size_t locals;
    /* An `exit` from here or below closes it, or has no return address. */
    const bfc_int *closing;
} bfc_forth_frame_view;

static inline bfc_forth_frame_view bfc_forth_view_frame(void) {
    bfc_int frame = bfc_forth_calls.frame;
    bool exists = frame >= BFC_FORTH_FRAMES && frame < BFC_FORTH_DICTIONARY;
    size_t offset = (size_t)((exists ? frame : BFC_FORTH_FRAMES) - BFC_FORTH_ORIGIN);
    uint64_t depth = exists ? bfc_load_cell(bfc_forth_memory + offset + 8) : 0;
    return (bfc_forth_frame_view){
        offset + 16,
        bfc_forth_returns + (depth < BFC_FORTH_STACK_CELLS ? depth : BFC_FORTH_STACK_CELLS)};
}

/* Runs `xt`, and then the code at `ip` until that returns to C. */
static void bfc_forth_run(bfc_int xt, bfc_int ip) {
    const bfc_int *const bottom = bfc_floor;
    bfc_int top, *item, *returns, x, y;
    bfc_forth_frame_view frame;
    bfc_forth_op *op = NULL;
    unsigned char *place;
    double *floats, real;
    uint32_t number;
step:
    ip = bfc_forth_step(xt, ip);
resume:
    BFC_LOAD;
    frame = bfc_forth_view_frame();
enter:
    number = bfc_forth_trace_number(ip);
    if (number == 0) {
        BFC_SAVE;
        if (ip == BFC_FORTH_BACK_TO_C) return;
        if (ip == 0) bfc_exit(0);
        xt = bfc_fetch(ip, NULL);
        ip += 8;
        goto step;
    }
    if (number == BFC_FORTH_UNTRANSLATED) number = bfc_forth_translate(ip, BFC_DISPATCH_LABEL);
    op = &bfc_forth_ops[number];
    BFC_GO_TO(op);
link:
    ip = op->to;
    number = bfc_forth_trace_number(ip);
    if (number > BFC_FORTH_UNTRANSLATED) op->target = &bfc_forth_ops[number];
    goto enter;
rare_row:
    BFC_SAVE;
    ip = bfc_forth_step_row(x, op->next);
    if (ip != op->next) goto resume;
    BFC_LOAD;
    BFC_NEXT_OP;
underflow:
    bfc_forth_throw(BFC_FORTH_STACK_UNDERFLOW, NULL);
overflow:
    bfc_forth_throw(BFC_FORTH_STACK_OVERFLOW, NULL);
return_underflow:
    bfc_forth_throw(BFC_FORTH_RETURN_UNDERFLOW, NULL);
return_overflow:
    bfc_forth_throw(BFC_FORTH_RETURN_OVERFLOW, NULL);
float_fault:
    bfc_forth_throw(bfc_float_top < bfc_float_ceiling ? BFC_FORTH_FLOAT_UNDERFLOW
                                                      : BFC_FORTH_FLOAT_OVERFLOW,
                    NULL);
dispatch:
    /* clang-format off */
    switch (op->code) {
    BFC_OP(SLOW, PLAIN) BFC_SAVE; xt = op->operand; ip = op->next; goto step;
    BFC_OP(PLAIN, BRANCH) BFC_JUMP;
    BFC_OP(PLAIN, COLON) BFC_PUSH_RETURN(op->next); BFC_JUMP;
    BFC_OP(WITH_OPERAND, COLON)
        BFC_PUSH_RETURN(op->next);
        x = bfc_forth_open_frame(op->operand, returns - bfc_forth_returns, NULL);
        frame = (bfc_forth_frame_view){(size_t)(x - BFC_FORTH_ORIGIN), returns};
        BFC_JUMP;
    BFC_OP(PLAIN, EXIT)
        if (BFC_UNLIKELY(returns <= frame.closing)) {
            BFC_TAKES_RETURNS(1);
            bfc_forth_close_locals(bfc_forth_locals());
            frame = bfc_forth_view_frame();
        }
        ip = *--returns;
        BFC_GO_TO_IP;
    BFC_OP(PLAIN, EXECUTE)
        BFC_TAKES(1); xt = top; BFC_DROP(1);
        if (!bfc_forth_is_bare_definition(xt)) { BFC_SAVE; ip = op->next; goto step; }
        BFC_PUSH_RETURN(op->next);
        ip = xt + BFC_FORTH_BODY;
        BFC_GO_TO_IP;
    BFC_OP(PLAIN, LOOP)
        BFC_TAKES_RETURNS(2); returns[-1] = x = bfc_add(returns[-1], 1);
        BFC_BRANCH_UNLESS(x == returns[-2]);
    BFC_OP(PLAIN, PLUS_LOOP)
        BFC_TAKES(1); BFC_TAKES_RETURNS(2); y = top; BFC_DROP(1);
        x = returns[-1]; returns[-1] = bfc_add(x, y);
        BFC_BRANCH_UNLESS(bfc_forth_crossed(y, x, returns[-2]));

    BFC_OP(PLAIN, LITERAL) BFC_PUSH(op->operand); BFC_NEXT_OP;
    BFC_COPY(DUP, BFC_TAKES(1), top);
    BFC_COPY(OVER, BFC_TAKES(2), item[-1]);
    BFC_COPY(INDEX, BFC_TAKES_RETURNS(1), returns[-1]);
    BFC_COPY(LOCAL_FETCH, (void)0, (bfc_int)bfc_load_cell(BFC_LOCAL));
    BFC_OP(PLAIN, LOCAL_ADDRESS)
        BFC_PUSH(BFC_FORTH_ORIGIN + (BFC_LOCAL - bfc_forth_memory)); BFC_NEXT_OP;
    BFC_OP(PLAIN, LOCAL_STORE)
        BFC_TAKES(1); bfc_store_cell(BFC_LOCAL, (uint64_t)top); BFC_DROP(1); BFC_NEXT_OP;
    BFC_ACCESS(FETCH, 1); top = (bfc_int)bfc_load_cell(place); BFC_NEXT_OP;
    BFC_ACCESS(FETCH_BYTE, 1); top = *place; BFC_NEXT_OP;
    BFC_ACCESS(STORE, 2); bfc_store_cell(place, (uint64_t)item[-1]); BFC_DROP(2); BFC_NEXT_OP;
    BFC_ACCESS(STORE_BYTE, 2); *place = (unsigned char)item[-1]; BFC_DROP(2); BFC_NEXT_OP;
    BFC_ACCESS(ADD_STORE, 2);
        bfc_store_cell(place, bfc_load_cell(place) + (uint64_t)item[-1]); BFC_DROP(2); BFC_NEXT_OP;
    BFC_OP(WITH_OPERAND, FETCH) BFC_PUSH((bfc_int)bfc_load_cell(BFC_VARIABLE)); BFC_NEXT_OP;
    BFC_OP(WITH_OPERAND, STORE)
        BFC_TAKES(1); bfc_store_cell(BFC_VARIABLE, (uint64_t)top); BFC_DROP(1); BFC_NEXT_OP;
    BFC_OP(WITH_OPERAND, ADD_STORE)
        BFC_TAKES(1); bfc_store_cell(BFC_VARIABLE, bfc_load_cell(BFC_VARIABLE) + (uint64_t)top);
        BFC_DROP(1); BFC_NEXT_OP;

    BFC_OPERATOR(ADD, bfc_add(x, y));
    BFC_OP(PLAIN, SUBTRACT) BFC_TAKES(2); top = bfc_sub(*--item, top); BFC_NEXT_OP;
    BFC_OPERATOR(MULTIPLY, bfc_mul(x, y));
    BFC_OPERATOR(DIVIDE, bfc_forth_div(x, y, NULL));
    BFC_OPERATOR(MODULO, bfc_forth_mod(x, y, NULL));
    BFC_OPERATOR(AND, x & y);
    BFC_OPERATOR(OR, x | y);
    BFC_OPERATOR(XOR, x ^ y);
    BFC_OPERATOR(LEFT_SHIFT, bfc_forth_lshift(x, y));
    BFC_OPERATOR(RIGHT_SHIFT, bfc_forth_rshift(x, y));
    BFC_OPERATOR(SIGNED_SHIFT, bfc_forth_arshift(x, y));
    BFC_OPERATOR(MINIMUM, bfc_forth_min(x, y));
    BFC_OPERATOR(MAXIMUM, bfc_forth_max(x, y));
    BFC_COMPARISON(EQUAL, x == y);
    BFC_COMPARISON(UNEQUAL, x != y);
    BFC_COMPARISON(LESS, x < y);
    BFC_COMPARISON(GREATER, x > y);
    BFC_COMPARISON(AT_MOST, x <= y);
    BFC_COMPARISON(AT_LEAST, x >= y);
    BFC_COMPARISON(BELOW, bfc_forth_below(x, y));
    BFC_COMPARISON(ABOVE, bfc_forth_above(x, y));
    BFC_OP(PLAIN, ABSOLUTE) BFC_TAKES(1); top = bfc_forth_abs(top); BFC_NEXT_OP;
    BFC_OP(THEN_ADD, MULTIPLY)
        BFC_TAKES(2); top = bfc_add(*--item, bfc_mul(top, op->operand)); BFC_NEXT_OP;

    BFC_OP(PLAIN, DROP) BFC_TAKES(1); BFC_DROP(1); BFC_NEXT_OP;
    BFC_OP(PLAIN, SWAP) BFC_TAKES(2); x = item[-1]; item[-1] = top; top = x; BFC_NEXT_OP;
    BFC_OP(PLAIN, NIP) BFC_TAKES(2); item--; BFC_NEXT_OP;
    BFC_OP(PLAIN, TUCK)
        BFC_TAKES(2); BFC_ADDS(1); *item = item[-1]; item[-1] = top; item++; BFC_NEXT_OP;
    BFC_OP(PLAIN, ROT)
        BFC_TAKES(3); x = item[-2]; item[-2] = item[-1]; item[-1] = top; top = x; BFC_NEXT_OP;
    BFC_OP(PLAIN, UNROT)
        BFC_TAKES(3); x = item[-1]; item[-1] = item[-2]; item[-2] = top; top = x; BFC_NEXT_OP;
    BFC_OP(PLAIN, DROP_TWO) BFC_TAKES(2); BFC_DROP(2); BFC_NEXT_OP;
    BFC_OP(PLAIN, DUP_TWO) BFC_TAKES(2); BFC_PUSH(item[-1]); BFC_PUSH(item[-1]); BFC_NEXT_OP;
    BFC_OP(PLAIN, OVER_TWO) BFC_TAKES(4); BFC_PUSH(item[-3]); BFC_PUSH(item[-3]); BFC_NEXT_OP;
    BFC_OP(PLAIN, SWAP_TWO)
        BFC_TAKES(4); x = item[-3]; item[-3] = item[-1]; item[-1] = x;
        x = item[-2]; item[-2] = top; top = x; BFC_NEXT_OP;
    BFC_OP(PLAIN, PICK)
        BFC_TAKES(2); if (BFC_UNLIKELY((uint64_t)top >= (uint64_t)(item - bottom))) goto underflow;
        top = item[-1 - top]; BFC_NEXT_OP;

    BFC_OP(PLAIN, TO_RETURNS) BFC_TAKES(1); BFC_PUSH_RETURN(top); BFC_DROP(1); BFC_NEXT_OP;
    BFC_OP(PLAIN, FROM_RETURNS) BFC_TAKES_RETURNS(1); BFC_PUSH(*--returns); BFC_NEXT_OP;
    BFC_OP(PLAIN, OUTER_INDEX) BFC_TAKES_RETURNS(3); BFC_PUSH(returns[-3]); BFC_NEXT_OP;
    BFC_OP(PLAIN, DROP_RETURN) BFC_TAKES_RETURNS(1); returns--; BFC_NEXT_OP;
    BFC_OP(PLAIN, UNLOOP) BFC_TAKES_RETURNS(2); returns -= 2; BFC_NEXT_OP;
    BFC_OP(PLAIN, TWO_TO_RETURNS)
        BFC_TAKES(2); BFC_PUSH_RETURN(item[-1]); BFC_PUSH_RETURN(top); BFC_DROP(2); BFC_NEXT_OP;
    BFC_OP(PLAIN, COPY_TWO_RETURNS)
        BFC_TAKES_RETURNS(2); BFC_PUSH(returns[-2]); BFC_PUSH(returns[-1]); BFC_NEXT_OP;

    BFC_ON_FLOATS(FLOAT_LITERAL, 0, 1); *floats = bfc_forth_float_of(op->operand); BFC_NEXT_OP;
    BFC_ON_FLOATS(FLOAT_LOCAL_FETCH, 0, 1);
        *floats = bfc_forth_float_of((bfc_int)bfc_load_cell(BFC_LOCAL)); BFC_NEXT_OP;
    BFC_ON_FLOATS(FLOAT_LOCAL_STORE, 1, 0);
        bfc_store_cell(BFC_LOCAL, (uint64_t)bfc_forth_float_bits(floats[-1])); BFC_NEXT_OP;
    BFC_ACCESS(FLOAT_FETCH, 1);
        bfc_float_push(bfc_forth_float_of((bfc_int)bfc_load_cell(place)), NULL); BFC_DROP(1);
        BFC_NEXT_OP;
    BFC_ACCESS(FLOAT_STORE, 1);
        bfc_store_cell(place, (uint64_t)bfc_forth_float_bits(bfc_float_pop(NULL))); BFC_DROP(1);
        BFC_NEXT_OP;
    BFC_ON_FLOATS(FLOAT_ADD, 2, 1); floats[-2] += floats[-1]; BFC_NEXT_OP;
    BFC_ON_FLOATS(FLOAT_SUBTRACT, 2, 1); floats[-2] -= floats[-1]; BFC_NEXT_OP;
    BFC_ON_FLOATS(FLOAT_MULTIPLY, 2, 1); floats[-2] *= floats[-1]; BFC_NEXT_OP;
    BFC_ON_FLOATS(FLOAT_DIVIDE, 2, 1); floats[-2] /= floats[-1]; BFC_NEXT_OP;
    BFC_ON_FLOATS(FLOAT_DROP, 1, 0); BFC_NEXT_OP;
    BFC_ON_FLOATS(FLOAT_DUP, 1, 2); *floats = floats[-1]; BFC_NEXT_OP;
    BFC_ON_FLOATS(FLOAT_OVER, 2, 3); *floats = floats[-2]; BFC_NEXT_OP;
    BFC_ON_FLOATS(FLOAT_SWAP, 2, 2);
        real = floats[-1]; floats[-1] = floats[-2]; floats[-2] = real; BFC_NEXT_OP;
    }
    /* clang-format on */
}
