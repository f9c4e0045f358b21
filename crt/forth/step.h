/* Runs one token of threaded code on the stacks in memory. This is what each word means. */
#pragma once
#include "forth/bind.h"
#include "forth/float.h"
#include "forth/names.h"
#include "forth/terminal.h"
#include "forth/windows.h"
#include "stack/roll.h"

/* The return address that C gives a word that it runs. No code lies there. */
enum { BFC_FORTH_BACK_TO_C = 1 };

/* The program defines these three from the kernel's table, for the kinds from BFC_FORTH_FETCH on.
 * A word finds its inputs at `items`, and leaves its outputs there. */
typedef struct {
    unsigned char takes, gives;
    bool takes_addresses;
    /* Unless it is 0, the word is this operator with this second input. */
    unsigned char operator_kind;
    signed char operand;
} bfc_forth_shape;
#if BFC_LIBRARY
/* C has no private array whose length is told later, so this one is ample. */
static const bfc_forth_shape bfc_forth_shapes[512];
static const size_t bfc_forth_shape_count;
static void bfc_forth_compute(bfc_int kind, bfc_int *items);
#else
extern const bfc_forth_shape bfc_forth_shapes[];
extern const size_t bfc_forth_shape_count;
void bfc_forth_compute(bfc_int kind, bfc_int *items);
#endif

/* Where `quit` goes, and the token that it runs there. */
static bfc_jump_place bfc_forth_root;
static bfc_int bfc_forth_root_token;

BFC_COLD static _Noreturn void bfc_forth_restart(bfc_int xt) {
#if BFC_LIBRARY
    /* The place to go to has gone with the top level. */
    if (bfc_library_state != BFC_STARTING) bfc_fail("aborted", bfc_program_name);
#endif
    bfc_forth_root_token = xt;
    bfc_forth_handlers = NULL;
    bfc_forth_calls = (bfc_forth_registers){0, 0, BFC_FORTH_FRAMES};
    BFC_JUMP_BACK(bfc_forth_root);
}

static void bfc_forth_unwind_or_abort(bfc_int code) {
    bfc_forth_jump_to_handler(code);
    bfc_int on_abort = bfc_fetch(BFC_FORTH_ON_ABORT, NULL);
    if (code == -1 && on_abort != 0) bfc_forth_restart(on_abort);
}

/* Takes items off the data stack and makes room for others. Gives the place of the first. */
static inline bfc_int *bfc_forth_items(int takes, int gives) {
    if (BFC_UNLIKELY(bfc_top - bfc_floor < takes)) bfc_forth_throw(BFC_FORTH_STACK_UNDERFLOW, NULL);
    bfc_int *items = bfc_top - takes;
    if (BFC_UNLIKELY(bfc_ceiling - items < gives)) bfc_forth_throw(BFC_FORTH_STACK_OVERFLOW, NULL);
    bfc_top = items + gives;
    return items;
}

BFC_COLD static bfc_int bfc_forth_compute_in_window(bfc_int kind, bfc_int *items, bfc_int ip) {
    bool fetches = kind == BFC_FORTH_FETCH, adds = kind == BFC_FORTH_ADD_STORE;
    bfc_int address = fetches ? items[0] : adds || kind == BFC_FORTH_STORE ? items[1] : 0;
    if (bfc_forth_is_pointer(address)) {
        bfc_int old = bfc_forth_pointer(address, ip);
        if (!fetches) return bfc_forth_set_pointer(address, bfc_add(adds ? old : 0, items[0]), ip);
        items[0] = old;
    } else {
        bfc_int inputs[4];
        int takes = bfc_forth_shapes[kind - BFC_FORTH_FETCH].takes;
        memcpy(inputs, items, (size_t)takes * sizeof *items);
        bfc_forth_mirror_inputs(inputs, takes, items - bfc_floor, false);
        bfc_forth_compute(kind, items);
        bfc_forth_mirror_inputs(inputs, takes, items - bfc_floor, true);
    }
    return ip;
}

/* Runs a word of the kernel's table. Gives the instruction pointer as it is afterwards. */
static bfc_int bfc_forth_step_row(bfc_int kind, bfc_int ip) {
    uint64_t row = (uint64_t)kind - BFC_FORTH_FETCH;
    if (BFC_UNLIKELY(row >= bfc_forth_shape_count)) bfc_forth_throw(BFC_FORTH_INVALID_MEMORY, NULL);
    const bfc_forth_shape *shape = &bfc_forth_shapes[row];
    bfc_int *items = bfc_forth_items(shape->takes, shape->gives);
    for (int index = 0; shape->takes_addresses && index < shape->takes; index++) {
        if (bfc_forth_in_window(items[index])) return bfc_forth_compute_in_window(kind, items, ip);
    }
    bfc_forth_compute(kind, items);
    return ip;
}

static inline bfc_int bfc_forth_call(bfc_int xt, bfc_int ip) {
    bfc_int native = bfc_fetch(xt + BFC_FORTH_NATIVE_FIELD, NULL);
    if (native != 0 && bfc_call_lambda(native, NULL)) return ip;
    *bfc_forth_return_items(0, 1) = ip;
    bfc_int cells = bfc_fetch(xt + BFC_FORTH_EXTRA_FIELD, NULL);
    if (cells != 0) bfc_forth_open_frame(cells, bfc_forth_calls.return_depth, NULL);
    return xt + BFC_FORTH_BODY;
}

static inline bfc_int bfc_forth_return(void) {
    bfc_int frame = bfc_forth_calls.frame;
    if (frame != 0 && bfc_fetch(bfc_add(frame, 8), NULL) >= bfc_forth_calls.return_depth) {
        bfc_forth_close_locals(bfc_forth_locals());
    }
    return *bfc_forth_return_items(1, 0);
}

/* Runs one of the words that an operand follows, at `ip`. Gives the next instruction's address. */
static inline bfc_int bfc_forth_run_with_operand(bfc_int kind, bfc_int ip) {
    bfc_int operand = bfc_fetch(ip, NULL), next = ip + 8;
    bfc_int local = bfc_add(bfc_forth_calls.frame, bfc_add(bfc_mul(operand, 8), 16));
    switch (kind) {
    case BFC_FORTH_LITERAL: bfc_push(operand, NULL); return next;
    case BFC_FORTH_FLOAT_LITERAL: bfc_float_push(bfc_forth_float_of(operand), NULL); return next;
    case BFC_FORTH_BRANCH: return bfc_add(ip, operand);
    case BFC_FORTH_CELL_BRANCH: return bfc_add(ip, bfc_mul(operand, 8));
    case BFC_FORTH_ZERO_BRANCH: return bfc_pop(NULL) ? next : bfc_add(ip, operand);
    case BFC_FORTH_CELL_ZERO_BRANCH: return bfc_pop(NULL) ? next : bfc_add(ip, bfc_mul(operand, 8));
    case BFC_FORTH_LOCAL_FETCH: bfc_push(bfc_fetch(local, NULL), NULL); return next;
    case BFC_FORTH_LOCAL_STORE: bfc_store(bfc_pop(NULL), local, NULL); return next;
    case BFC_FORTH_FLOAT_LOCAL_FETCH:
        bfc_float_push(bfc_fetch_float(local, NULL), NULL);
        return next;
    case BFC_FORTH_FLOAT_LOCAL_STORE:
        bfc_store_float(bfc_float_pop(NULL), local, NULL);
        return next;
    case BFC_FORTH_LOCAL_ADDRESS: bfc_push(local, NULL); return next;
    case BFC_FORTH_PRINT: bfc_forth_type(next, operand, NULL); break;
    default: bfc_push(next, NULL); bfc_push(operand, NULL);
    }
    return bfc_add(next + 7, operand) & -8;
}

/* `(loop)` gives whether the loop is done, and `(+loop)` what a test needs to tell. */
static inline void bfc_forth_step_loop(bool by_one) {
    bfc_int *loop = bfc_forth_return_items(2, 2), limit = loop[0], index = loop[1];
    bfc_int *items = by_one ? bfc_forth_items(0, 1) : bfc_forth_items(1, 3);
    loop[1] = bfc_add(index, by_one ? 1 : items[0]);
    if (by_one) {
        items[0] = bfc_flag(loop[1] == limit);
    } else {
        items[1] = index;
        items[2] = limit;
    }
}

/* Runs `xt`, which `ip` follows. Gives the address of the next token. */
BFC_NOINLINE static bfc_int bfc_forth_step(bfc_int xt, bfc_int ip) {
    for (;;) {
        bfc_int kind = bfc_fetch(bfc_add(xt, BFC_FORTH_KIND_FIELD), NULL);
        bfc_int body = xt + BFC_FORTH_BODY;
        switch (kind) {
        case BFC_FORTH_COLON: ip = bfc_forth_call(xt, ip); break;
        case BFC_FORTH_CREATE: bfc_push(body, NULL); break;
        case BFC_FORTH_CONSTANT:
        case BFC_FORTH_VALUE: bfc_push(bfc_fetch(body, NULL), NULL); break;
        case BFC_FORTH_DEFER: xt = bfc_fetch(body, NULL); continue;
        case BFC_FORTH_DOES:
        case BFC_FORTH_ALIAS:
            if (kind == BFC_FORTH_DOES) bfc_push(body, NULL);
            xt = bfc_fetch(xt + BFC_FORTH_EXTRA_FIELD, NULL);
            continue;
        case BFC_FORTH_EXIT: ip = bfc_forth_return(); break;
        case BFC_FORTH_LITERAL: ip = bfc_forth_run_with_operand(BFC_FORTH_LITERAL, ip); break;
        case BFC_FORTH_LOOP: bfc_forth_step_loop(true); break;
        case BFC_FORTH_PLUS_LOOP: bfc_forth_step_loop(false); break;
        case BFC_FORTH_EXECUTE:
        case BFC_FORTH_PERFORM: xt = bfc_pop(NULL); continue;
        case BFC_FORTH_PERFORMED: break;
        case BFC_FORTH_CATCH:
            bfc_push(bfc_forth_caught(bfc_forth_catches(bfc_pop(NULL), NULL)), NULL);
            break;
        case BFC_FORTH_RESTART: bfc_forth_restart(bfc_pop(NULL));
        case BFC_FORTH_PICK: bfc_push(bfc_pick(bfc_pop(NULL), NULL), NULL); break;
        case BFC_FORTH_ROLL: bfc_push(bfc_roll(bfc_pop(NULL), NULL), NULL); break;
        case BFC_FORTH_DEPTH: bfc_push(bfc_depth(), NULL); break;
        case BFC_FORTH_CLEAR_STACK: bfc_clear(); break;
        default:
            ip = kind > BFC_FORTH_LITERAL && kind <= BFC_FORTH_LOCAL_ADDRESS
                     ? bfc_forth_run_with_operand(kind, ip)
                     : bfc_forth_step_row(kind, ip);
        }
        return ip;
    }
}
