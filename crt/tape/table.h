/* The cold parts of a huge program, as tables of steps. They cost the C compiler next to nothing.
 *
 * A step is a letter and a number, 0 if it is left out. Steps work on a stack of operands. */
#pragma once
#include "tape/io.h"

enum { BFC_TAPE_ROW_BYTES = 88, BFC_TAPE_MAX_OPERANDS = 256 };

typedef char bfc_tape_row[BFC_TAPE_ROW_BYTES];

typedef struct {
    int32_t number;
    char letter;
} bfc_tape_step;

typedef struct {
    const char *file;
    /* The last row is empty. */
    const bfc_tape_row *rows;
    /* Made from the rows when the part first runs. */
    bfc_tape_step *steps;
} bfc_tape_table;

static bfc_tape_step *bfc_tape_decode(const bfc_tape_row *rows) {
    size_t count = 0;
    while (rows[count][0]) count++;
    bfc_tape_step *steps = bfc_allocate_zeroed(count * BFC_TAPE_ROW_BYTES + 1, sizeof *steps);
    for (bfc_tape_step *step = steps; **rows; rows++) {
        char *end;
        for (const char *text = *rows; *text; text = end) {
            *step++ = (bfc_tape_step){(int32_t)strtol(text + 1, &end, 10), *text};
        }
    }
    return steps;
}

/* The position that two `:` steps give. */
BFC_COLD static const char *bfc_tape_position(const char *file, const bfc_tape_step *steps) {
    char digits[BFC_DECIMAL_BYTES + 1] = "";
    char *text = strcpy(bfc_allocate_zeroed(strlen(file) + 2 * sizeof digits + 1, 1), file);
    for (; steps->letter == ':'; steps++) {
        strcat(strcat(text, ":"), bfc_format_decimal(steps->number, digits + BFC_DECIMAL_BYTES));
    }
    return text;
}

static bfc_tape_cell *bfc_tape_run_table(bfc_tape_cell *p, bfc_tape_table *table) {
    static bfc_tape_cell operands[BFC_TAPE_MAX_OPERANDS + 1];
    bfc_tape_cell *top = operands;
    if (!table->steps) table->steps = bfc_tape_decode(table->rows);
    for (const bfc_tape_step *next = table->steps;;) {
        int32_t n = next->number;
        switch (next++->letter) {
        case 'k': *++top = (bfc_tape_cell)n; break;                  /* constant */
        case 'c': *++top = p[n]; break;                              /* cell */
        case 'a': *top += (uint32_t)n; break;                        /* add a constant */
        case 'x': *top *= (uint32_t)n; break;                        /* times a constant */
        case '&': top--, *top += top[1]; break;                      /* sum */
        case '*': top--, *top *= (uint32_t)top[1]; break;            /* product */
        case 'l': top--, *top = bfc_tape_least(*top, top[1]); break; /* least */
        case 'n': *top = *top != 0; break;                           /* not zero */
        case 's': p[n] = *top--; break;                              /* store */
        case 'm': p = bfc_tape_move(p, n); break;                    /* move */
        case 'z': next += *top-- ? 0 : n; break;                     /* skip if zero */
        case 'j': next += n; break;                                  /* jump */
        case 'r': p[n] = bfc_tape_read(*top--); break;               /* read */
        case 'w': bfc_tape_put_byte(*top--); break;                  /* write */
        case 'W': bfc_tape_put_byte(n); break;                       /* write a constant */
        case 'L':
            bfc_tape_check_left_if(*top, p, n, bfc_tape_position(table->file, next));
            top--, next += 2;
            break;
        case 'R':
            bfc_tape_check_right_if(*top, p, n, bfc_tape_position(table->file, next));
            top--, next += 2;
            break;
        default: return p;
        }
    }
}
