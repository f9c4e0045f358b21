/* Runs the tables of a huge program: step by step at first, then as machine code where it can. */
#pragma once
#include "tape/io.h"
#include "tape/translate.h"

/* How many calls and rounds of loops a table has before it is translated. Most never have so many.
 */
#ifndef BFC_TAPE_COLD_ROUNDS
#define BFC_TAPE_COLD_ROUNDS 50
#endif

/* Does what steps cannot, by its number. */
typedef bfc_tape_cell *(*bfc_tape_operations)(bfc_tape_cell *p, int number, const char *at);

typedef struct {
    /* Decoded when the table first runs. */
    bfc_tape_step *steps;
    uint64_t rounds;
    bfc_tape_code code;
} bfc_tape_table;

static struct {
    const bfc_tape_row *rows;
    /* The first row of each table. */
    const int32_t *starts;
    const char *const *files;
    bfc_tape_operations operate;
    bfc_tape_table *tables;
} bfc_tape_program;

static void bfc_tape_load_tables(const bfc_tape_row *rows, const int32_t *starts, size_t count,
                                 const char *const *files, bfc_tape_operations operate) {
    bfc_tape_program.rows = rows;
    bfc_tape_program.starts = starts;
    bfc_tape_program.files = files;
    bfc_tape_program.operate = operate;
    bfc_tape_program.tables = bfc_allocate_zeroed(count, sizeof(bfc_tape_table));
}

static bfc_tape_cell *bfc_tape_run_table(bfc_tape_cell *p, int number);

BFC_NOINLINE static bfc_tape_cell *bfc_tape_call(bfc_tape_cell *p, const bfc_tape_step *step) {
    int64_t own[BFC_TAPE_ARGUMENTS - BFC_TAPE_OWN];
    memcpy(own, bfc_tape_variables + BFC_TAPE_OWN, sizeof own);
    p = step->letter == 'T' ? bfc_tape_run_table(p, step->number)
                            : bfc_tape_program.operate(p, step->number, NULL);
    memcpy(bfc_tape_variables + BFC_TAPE_OWN, own, sizeof own);
    return p;
}

static bfc_tape_cell *bfc_tape_serve(bfc_tape_cell *p, bfc_tape_step *step) {
    if (step->letter == 'C' || step->letter == 'T') return bfc_tape_call(p, step);
    if (step->letter == 'W') {
        while ((++step)->letter == ':') bfc_tape_put_byte(step->number);
        return p;
    }
    const char *at = bfc_tape_position(bfc_tape_program.files, step + 1);
    if (step->letter == 'O') return bfc_tape_program.operate(p, step->number, at);
    if (step->number == 0) bfc_tape_fail_left(at);
    bfc_tape_fail_right(at);
}

/* Counts a round, and says whether the table has machine code. */
static bool bfc_tape_warm(bfc_tape_table *table) {
    if (table->rounds++ == BFC_TAPE_COLD_ROUNDS)
        bfc_tape_translate(&table->code, table->steps, bfc_tape_serve);
    return table->code.places != NULL;
}

BFC_NOINLINE static bfc_tape_cell *bfc_tape_interpret(bfc_tape_cell *p, bfc_tape_table *table) {
    bfc_tape_step *next = table->steps;
    /* The stack is empty whenever another table may run. */
    static uint64_t operands[BFC_TAPE_MAX_OPERANDS + 1];
    for (uint64_t *top = operands;;) {
        int32_t n = next->number;
        switch (next++->letter) {
        case 'k': *++top = (uint64_t)n; break;
        case 'c': *++top = p[n]; break;
        case 'v': *++top = (uint64_t)bfc_tape_variables[n]; break;
        case 'r': top++; break;
        case 's': p[n] = (bfc_tape_cell)*top--; break;
        case 'i': p[n] += (bfc_tape_cell)*top--; break;
        case 'V': bfc_tape_variables[n] = (int64_t)*top--; break;
        case 'a': *top += (uint64_t)n; break;
        case 'u': *top = (bfc_tape_cell)*top; break;
        case 'n': *top = *top != 0; break;
        case 'p': top--, *top += top[1]; break;
        case 'd': top--, *top -= top[1]; break;
        case 't': top--, *top *= top[1]; break;
        case '&': top--, *top &= top[1]; break;
        case '|': top--, *top |= top[1]; break;
        case '^': top--, *top ^= top[1]; break;
        case 'l': top--, *top = top[(int64_t)top[1] < (int64_t)*top]; break;
        case 'q':
            top--, *top = bfc_tape_quotient((bfc_tape_cell)*top, (bfc_tape_cell)top[1]);
            break;
        case '<': top--, *top = (int64_t)*top < (int64_t)top[1]; break;
        case 'm': p = bfc_tape_move(p, n); break;
        case 'P': p = (bfc_tape_cell *)(uintptr_t)*top--; break;
        case 'z':
        case 'y':
        case 'j':
            if (next[-1].letter != 'j' && (*top-- == 0) != (next[-1].letter == 'z')) break;
            next += n;
            if (n < 0 && bfc_tape_warm(table))
                return bfc_tape_enter(&table->code, p, next - table->steps);
            break;
        case 'L': next += !BFC_TAPE_IS_TOO_FAR_LEFT(p, n); break;
        case 'R': next += !BFC_TAPE_IS_TOO_FAR_RIGHT(p, n); break;
        case 'e': return p;
        case ':':
        case '@': break;
        default: p = bfc_tape_serve(p, next - 1);
        }
    }
}

static bfc_tape_cell *bfc_tape_run_table(bfc_tape_cell *p, int number) {
    bfc_tape_table *table = &bfc_tape_program.tables[number];
    if (!table->steps) {
        bfc_tape_variables[BFC_TAPE_EDGES] = (int64_t)(uintptr_t)BFC_TAPE_AT(-BFC_TAPE_MARGIN);
        bfc_tape_variables[BFC_TAPE_EDGES + 1] = (int64_t)(uintptr_t)BFC_TAPE_AT(BFC_TAPE_CELLS);
        table->steps = bfc_tape_decode(bfc_tape_program.rows + bfc_tape_program.starts[number]);
    }
    return bfc_tape_warm(table) ? bfc_tape_enter(&table->code, p, 0) : bfc_tape_interpret(p, table);
}
