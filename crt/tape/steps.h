/* Most of a huge program is tables of steps, which cost the C compiler next to nothing.
 *
 * A step is a letter and a number n, 0 if it is left out. Steps work on a stack of operands, which
 * is empty after each jump and at each step of the second group.
 *
 *   k c v   push n, the cell n, the variable n     s i V   pop into the cell, onto it, the variable
 *   r       push again what V has just popped
 *   a       add n                                  u n     wrap like a cell; 1 unless zero
 *   p d t   sum, difference, product               & | ^   bitwise
 *   l q <   least, quotient or 0, less than        m P     move the pointer by n; pop into it
 *   j z y   skip n steps: always, if 0, if not 0   e       end
 *   L R     take the jump that follows only if the cell n lies beyond the left or the right edge
 *
 *   F       fail at the left edge, or if n is 1 the right      W   print the arguments
 *   O       do the operation n of the program's C              C   the same, for a call
 *   T       call the table n
 *
 * Steps of `:` are arguments of the one before: bytes, or a file, a line and a column. */
#pragma once
#include "memory.h"
#include "output.h"

enum { BFC_TAPE_ROW_BYTES = 88, BFC_TAPE_MAX_OPERANDS = 8 };

typedef char bfc_tape_row[BFC_TAPE_ROW_BYTES];

typedef struct {
    int32_t number;
    char letter;
} bfc_tape_step;

/* The program's variables, of which each call has its own from BFC_TAPE_OWN on. Then the arguments
 * of operations, and the addresses of the tape's edges. */
enum { BFC_TAPE_OWN = 42, BFC_TAPE_ARGUMENTS = 79, BFC_TAPE_EDGES = 143 };

static int64_t bfc_tape_variables[BFC_TAPE_EDGES + 2];

/* The steps of the rows up to an empty one, and then a letter of 0. */
static bfc_tape_step *bfc_tape_decode(const bfc_tape_row *rows) {
    size_t count = 0;
    while (rows[count][0]) count++;
    bfc_tape_step *steps = bfc_allocate_zeroed(count * BFC_TAPE_ROW_BYTES + 1, sizeof *steps);
    for (bfc_tape_step *step = steps; **rows; rows++) {
        for (const char *text = *rows; *text; step++) {
            step->letter = *text++;
            int64_t sign = *text == '-' ? -1 : 1, number = 0;
            for (text += sign < 0; *text >= '0' && *text <= '9'; text++)
                number = 10 * number + *text - '0';
            step->number = (int32_t)(sign * number);
        }
    }
    return steps;
}

/* The position that three arguments give. The first then becomes `@`, to find it again. */
static const char *bfc_tape_position(const char *const *files, bfc_tape_step *arguments) {
    static char **known;
    static size_t count;
    if (arguments->letter == ':') {
        if ((count & (count + 1)) == 0) known = bfc_reallocate(known, 2 * count + 1, sizeof *known);
        const char *file = files[arguments->number];
        char digits[BFC_DECIMAL_BYTES + 1] = "";
        char *text = strcpy(bfc_allocate_zeroed(strlen(file) + 2 * sizeof digits + 1, 1), file);
        for (int i = 1; i <= 2; i++) {
            strcat(strcat(text, ":"),
                   bfc_format_decimal(arguments[i].number, digits + BFC_DECIMAL_BYTES));
        }
        known[count] = text;
        *arguments = (bfc_tape_step){(int32_t)count++, '@'};
    }
    return arguments->letter == '@' ? known[arguments->number] : NULL;
}
