/* Translates the cells of finished definitions to the operations that forth/engine.h runs.
 *
 * A trace runs from one cell up to a jump. In it, constants have their values, small words stand in
 * place of their calls, and common neighbours are merged. */
#pragma once
#include "forth/code.h"
#include "forth/step.h"

/* A trace that is being written. */
typedef struct {
    bfc_forth_op *first, *end;
    /* The address after the token at hand, and how many calls are being replaced by their words. */
    bfc_int next;
    int depth;
    bool has_ended;
} bfc_forth_trace;

static void bfc_forth_append(bfc_forth_trace *trace, int code, bfc_int operand) {
    *trace->end++ = (bfc_forth_op){NULL, NULL, 0, operand, trace->next, code, 0, 0};
}

static inline int bfc_forth_last_code(const bfc_forth_trace *trace) {
    return trace->end > trace->first ? trace->end[-1].code : BFC_FORTH_SLOW;
}

/* Takes the last operation back if it has this code, and gives it. */
static const bfc_forth_op *bfc_forth_retract(bfc_forth_trace *trace, int code) {
    return bfc_forth_last_code(trace) == code ? --trace->end : NULL;
}

/* Whether the last operation pushes a copy of something, plus its operand. */
static bool bfc_forth_last_copies(const bfc_forth_trace *trace) {
    int last = bfc_forth_last_code(trace);
    return last == BFC_FORTH_DUP || last == BFC_FORTH_OVER || last == BFC_FORTH_INDEX ||
           last == BFC_FORTH_LOCAL_FETCH;
}

static void bfc_forth_append_access(bfc_forth_trace *trace, int kind) {
    bfc_int address = bfc_forth_last_code(trace) == BFC_FORTH_LITERAL ? trace->end[-1].operand : 0;
    if (kind <= BFC_FORTH_ADD_STORE && bfc_forth_holds(address, 8) &&
        !bfc_forth_in_window(address)) {
        trace->end--;
        bfc_forth_append(trace, BFC_FORTH_WITH_OPERAND + kind, address - BFC_FORTH_ORIGIN);
    } else if (kind == BFC_FORTH_FETCH && bfc_forth_last_copies(trace)) {
        trace->end[-1].code += BFC_FORTH_THEN_FETCH;
        trace->end[-1].next = trace->next;
    } else {
        const bfc_forth_op *sum = bfc_forth_retract(trace, BFC_FORTH_WITH_OPERAND + BFC_FORTH_ADD);
        bfc_forth_append(trace, kind, sum ? sum->operand : 0);
    }
}

static void bfc_forth_append_with(bfc_forth_trace *trace, int kind, bfc_int operand) {
    if (kind == BFC_FORTH_SUBTRACT) {
        bfc_forth_append_with(trace, BFC_FORTH_ADD, bfc_neg(operand));
    } else if (kind == BFC_FORTH_ADD && bfc_forth_last_copies(trace)) {
        trace->end[-1].operand = bfc_add(trace->end[-1].operand, operand);
    } else {
        bfc_forth_append(trace, BFC_FORTH_WITH_OPERAND + kind, operand);
    }
}

static void bfc_forth_append_operator(bfc_forth_trace *trace, int kind) {
    int last = bfc_forth_last_code(trace);
    bool scales = last == BFC_FORTH_WITH_OPERAND + BFC_FORTH_MULTIPLY;
    if (last == BFC_FORTH_LITERAL) {
        bfc_forth_append_with(trace, kind, (--trace->end)->operand);
    } else if (kind == BFC_FORTH_ADD && (scales || bfc_forth_last_copies(trace))) {
        trace->end[-1].code = BFC_FORTH_THEN_ADD + last % BFC_FORTH_WITH_OPERAND;
    } else {
        bfc_forth_append(trace, kind, 0);
    }
}

static void bfc_forth_append_test(bfc_forth_trace *trace) {
    int kind = bfc_forth_last_code(trace) % BFC_FORTH_WITH_OPERAND;
    if (bfc_forth_last_code(trace) >= BFC_FORTH_TEST || kind < BFC_FORTH_EQUAL ||
        kind > BFC_FORTH_ABOVE) {
        bfc_forth_append_with(trace, kind = BFC_FORTH_UNEQUAL, 0);
    }
    bfc_forth_op comparison = *--trace->end;
    int copy = comparison.code == kind ? BFC_FORTH_DUP_TWO : BFC_FORTH_DUP;
    bool peeks = bfc_forth_last_code(trace) == copy && trace->end[-1].operand == 0;
    int form = peeks ? BFC_FORTH_PEEK : BFC_FORTH_TEST;
    trace->end -= peeks;
    bfc_forth_append(trace, form + comparison.code, comparison.operand);
}

static bool bfc_forth_append_literal(bfc_forth_trace *trace, bfc_int value) {
    bfc_forth_append(trace, BFC_FORTH_LITERAL, value);
    /* What such a word sees of the stacks depends on its being called. */
    return trace->depth == 0 || !bfc_forth_in_window(value);
}

static bfc_int bfc_forth_take_cell(bfc_forth_trace *trace) {
    trace->next += 8;
    return bfc_forth_cell_or_zero(trace->next - 8);
}

static inline bfc_int bfc_forth_field(bfc_int xt, bfc_int field) {
    return bfc_forth_cell_or_zero(bfc_add(xt, field));
}

static bool bfc_forth_append_token(bfc_forth_trace *trace, bfc_int xt);

/* Puts a short, straight word in place of its call, or says that it is none. */
static bool bfc_forth_append_body(bfc_forth_trace *trace, bfc_int xt) {
    enum { MOST_TOKENS = 16, MOST_DEPTH = 4 };
    if (trace->depth == MOST_DEPTH) return false;
    /* It may merge with the last two operations, which must then be restored. */
    bfc_forth_op last[2];
    memcpy(last, trace->end - 2, sizeof last);
    bfc_forth_op *first = trace->end - trace->first > 2 ? trace->end - 2 : trace->first;
    bfc_forth_trace inner = {first, trace->end, xt + BFC_FORTH_BODY, trace->depth + 1, false};
    const bfc_forth_op *limit = bfc_forth_ops + bfc_forth_op_count + BFC_FORTH_LONGEST_TRACE;
    for (int left = MOST_TOKENS; left > 0 && inner.end < limit; left--) {
        if (!bfc_forth_trace_number(inner.next)) break;
        bfc_int token = bfc_forth_take_cell(&inner);
        if (bfc_forth_field(token, BFC_FORTH_KIND_FIELD) == BFC_FORTH_EXIT) {
            trace->end = inner.end;
            return true;
        }
        if (!bfc_forth_append_token(&inner, token)) break;
    }
    memcpy(trace->end - 2, last, sizeof last);
    return false;
}

static bool bfc_forth_append_call(bfc_forth_trace *trace, bfc_int xt) {
    if (!bfc_forth_trace_number(xt + BFC_FORTH_BODY)) return false;
    bfc_int cells = bfc_forth_field(xt, BFC_FORTH_EXTRA_FIELD);
    if (cells == 0 && bfc_forth_append_body(trace, xt)) return true;
    if (trace->depth > 0 || bfc_forth_field(xt, BFC_FORTH_NATIVE_FIELD) != 0) return false;
    bfc_forth_append(trace, (cells ? BFC_FORTH_WITH_OPERAND : 0) + BFC_FORTH_COLON, cells);
    trace->end[-1].to = xt + BFC_FORTH_BODY;
    return trace->has_ended = true;
}

/* Takes the next token if it is of this kind. */
static bool bfc_forth_takes_kind(bfc_forth_trace *trace, int kind) {
    return bfc_forth_field(bfc_forth_take_cell(trace), BFC_FORTH_KIND_FIELD) == kind;
}

static bool bfc_forth_append_jump(bfc_forth_trace *trace, int kind) {
    bool is_loop = kind == BFC_FORTH_LOOP || kind == BFC_FORTH_PLUS_LOOP;
    if (kind == BFC_FORTH_PLUS_LOOP && !bfc_forth_takes_kind(trace, BFC_FORTH_CROSSED))
        return false;
    if (is_loop && !bfc_forth_takes_kind(trace, BFC_FORTH_ZERO_BRANCH)) return false;
    bool counts_cells = kind == BFC_FORTH_CELL_BRANCH || kind == BFC_FORTH_CELL_ZERO_BRANCH;
    bfc_int offset = bfc_mul(bfc_forth_take_cell(trace), counts_cells ? 8 : 1);
    trace->has_ended = kind == BFC_FORTH_BRANCH || kind == BFC_FORTH_CELL_BRANCH;
    if (is_loop || trace->has_ended) {
        bfc_forth_append(trace, is_loop ? kind : BFC_FORTH_BRANCH, 0);
    } else {
        bfc_forth_append_test(trace);
    }
    trace->end[-1].to = bfc_add(trace->next - 8, offset);
    return true;
}

static bool bfc_forth_append_control(bfc_forth_trace *trace, int kind) {
    if (kind == BFC_FORTH_LITERAL)
        return bfc_forth_append_literal(trace, bfc_forth_take_cell(trace));
    if (kind == BFC_FORTH_FLOAT_LITERAL) {
        bfc_forth_append(trace, kind, bfc_forth_take_cell(trace));
    } else if (kind == BFC_FORTH_PICK) {
        bfc_forth_append(trace, kind, 0);
    } else if (trace->depth > 0) {
        return false;
    } else if (kind >= BFC_FORTH_BRANCH && kind <= BFC_FORTH_PLUS_LOOP) {
        return bfc_forth_append_jump(trace, kind);
    } else if (kind >= BFC_FORTH_LOCAL_FETCH && kind <= BFC_FORTH_LOCAL_ADDRESS) {
        /* So few cells past any frame are still in memory. */
        bfc_int cell = bfc_forth_take_cell(trace);
        if ((uint64_t)cell > UINT16_MAX) return false;
        bfc_forth_append(trace, kind, 0);
        trace->end[-1].local = 8 * (uint32_t)cell;
    } else if (kind == BFC_FORTH_EXIT || kind == BFC_FORTH_EXECUTE) {
        bfc_forth_append(trace, kind, 0);
        trace->has_ended = true;
    } else {
        return kind == BFC_FORTH_PERFORMED;
    }
    return true;
}

static bool bfc_forth_append_row(bfc_forth_trace *trace, int kind) {
    const bfc_forth_shape *shape = &bfc_forth_shapes[kind - BFC_FORTH_FETCH];
    if (shape->operator_kind != 0) {
        bfc_forth_append_with(trace, shape->operator_kind, shape->operand);
    } else if (kind <= BFC_FORTH_STORE_BYTE) {
        bfc_forth_append_access(trace, kind);
    } else if (kind <= BFC_FORTH_ABOVE) {
        bfc_forth_append_operator(trace, kind);
    } else if (kind == BFC_FORTH_IS_ZERO || kind == BFC_FORTH_IS_NONZERO) {
        bfc_forth_append_with(trace, kind - BFC_FORTH_IS_ZERO + BFC_FORTH_EQUAL, 0);
    } else if (kind == BFC_FORTH_NEGATE || kind == BFC_FORTH_INVERT) {
        bfc_forth_append_with(trace, kind == BFC_FORTH_NEGATE ? BFC_FORTH_MULTIPLY : BFC_FORTH_XOR,
                              -1);
    } else if (kind < (trace->depth > 0 ? BFC_FORTH_TO_RETURNS : BFC_FORTH_CROSSED)) {
        bfc_forth_append(trace, kind == BFC_FORTH_COPY_RETURN ? BFC_FORTH_INDEX : kind, 0);
    } else {
        return false;
    }
    return true;
}

/* Says whether the token has a fast form. If not, the trace is as it was. */
static bool bfc_forth_append_token(bfc_forth_trace *trace, bfc_int xt) {
    enum { MOST_ALIASES = 8 };
    bfc_int kind = bfc_forth_field(xt, BFC_FORTH_KIND_FIELD);
    for (int left = MOST_ALIASES; kind == BFC_FORTH_ALIAS && left > 0; left--) {
        xt = bfc_forth_field(xt, BFC_FORTH_EXTRA_FIELD);
        kind = bfc_forth_field(xt, BFC_FORTH_KIND_FIELD);
    }
    if (kind <= 0 || kind - BFC_FORTH_FETCH >= (bfc_int)bfc_forth_shape_count) return false;
    bfc_int body = xt + BFC_FORTH_BODY, extra = bfc_forth_field(xt, BFC_FORTH_EXTRA_FIELD);
    switch (kind) {
    case BFC_FORTH_COLON: return bfc_forth_append_call(trace, xt);
    case BFC_FORTH_CREATE: return bfc_forth_append_literal(trace, body);
    case BFC_FORTH_CONSTANT: return bfc_forth_append_literal(trace, bfc_forth_cell_or_zero(body));
    case BFC_FORTH_DOES:
        if (bfc_forth_field(extra, BFC_FORTH_KIND_FIELD) != BFC_FORTH_COLON) return false;
        bfc_forth_append(trace, BFC_FORTH_LITERAL, body);
        return bfc_forth_append_call(trace, extra) || !bfc_forth_retract(trace, BFC_FORTH_LITERAL);
    case BFC_FORTH_VALUE:
    case BFC_FORTH_DEFER:
        if (kind == BFC_FORTH_DEFER && trace->depth > 0) return false;
        bfc_forth_append(trace, BFC_FORTH_LITERAL, body);
        bfc_forth_append_access(trace, BFC_FORTH_FETCH);
        return kind == BFC_FORTH_VALUE || bfc_forth_append_control(trace, BFC_FORTH_EXECUTE);
    case BFC_FORTH_ALIAS: return false;
    default:
        return kind < BFC_FORTH_FETCH ? bfc_forth_append_control(trace, (int)kind)
                                      : bfc_forth_append_row(trace, (int)kind);
    }
}

/* Gives the number of a new trace from finished code. `label` is where its operations first go. */
BFC_COLD static uint32_t bfc_forth_translate(bfc_int address, const void *label) {
    if (bfc_forth_op_count > BFC_FORTH_OPS - 2 * BFC_FORTH_LONGEST_TRACE) bfc_forth_drop_traces();
    uint32_t number = bfc_forth_op_count;
    bfc_forth_trace trace = {&bfc_forth_ops[number], &bfc_forth_ops[number], address, 0, false};
    while (!trace.has_ended) {
        bfc_int start = trace.next;
        if (!bfc_forth_trace_number(start) || trace.end - trace.first >= BFC_FORTH_LONGEST_TRACE) {
            bfc_forth_append(&trace, BFC_FORTH_BRANCH, 0);
            trace.end[-1].to = start;
            break;
        }
        bfc_int xt = bfc_forth_take_cell(&trace);
        if (!bfc_forth_append_token(&trace, xt)) {
            trace.next = start + 8;
            bfc_forth_append(&trace, BFC_FORTH_SLOW, xt);
            break;
        }
    }
    for (bfc_forth_op *op = trace.first; op < trace.end; op++) op->label = label;
    trace.first->first_cell = (uint32_t)bfc_forth_cell_number(address);
    bfc_forth_op_count = (uint32_t)(trace.end - bfc_forth_ops);
    return bfc_forth_traces[trace.first->first_cell] = number;
}
