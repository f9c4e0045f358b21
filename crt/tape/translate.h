/* Turns a table into machine code, so that it matters little which parts of a huge program were
 * left to the C compiler. */
#pragma once
#include "platform/arm64.h"
#include "platform/x86_64.h"
#include "tape/cells.h"
#include "tape/steps.h"

/* Where the function starts in its code. A sanitizer reads what lies before a function. */
enum { BFC_TAPE_ENTRY = 16 };

typedef struct {
    uintptr_t start;
    /* The offset of each step; NULL while there is no code. */
    uint32_t *places;
} bfc_tape_code;

/* Runs the code from a step that has no operands before it. */
static inline bfc_tape_cell *bfc_tape_enter(const bfc_tape_code *code, bfc_tape_cell *p,
                                            intptr_t step) {
    typedef bfc_tape_cell *(*function)(bfc_tape_cell * p, uintptr_t address);
    return ((function)(code->start + BFC_TAPE_ENTRY))(p, code->start + code->places[step]);
}

/* Carries out one of the steps F, W, O, C and T. */
typedef bfc_tape_cell *(*bfc_tape_server)(bfc_tape_cell *p, bfc_tape_step *step);

#if BFC_WRITES_X86_64 || BFC_WRITES_ARM64
#if BFC_WRITES_X86_64
#define BFC_ASSEMBLER bfc_x86_64
#else
#define BFC_ASSEMBLER bfc_arm64
#endif

/* Writes the code of a step, and gives the register that is then on top. `places` has the offsets
 * of the steps from this one on and before it. */
static int bfc_tape_emit(bfc_code *code, const bfc_tape_step *step, int top, const uint32_t *places,
                         bfc_tape_server serve) {
    enum { CELL = sizeof(bfc_tape_cell), VARIABLE = sizeof(int64_t) };
    const bfc_assembler *emit = &BFC_ASSEMBLER;
    int32_t n = step->number;
    switch (step->letter) {
    case 'k': emit->constant(code, ++top, n); break;
    case 'c': emit->load(code, ++top, emit->pointer, n * CELL, CELL); break;
    case 'v': emit->load(code, ++top, emit->base, n * VARIABLE, VARIABLE); break;
    case 'r': top++; break;
    case 's': emit->store(code, top--, emit->pointer, n * CELL, CELL); break;
    case 'i': emit->increase(code, top--, emit->pointer, n * CELL, CELL); break;
    case 'V': emit->store(code, top--, emit->base, n * VARIABLE, VARIABLE); break;
    case 'a': emit->add(code, top, n); break;
    case 'u': emit->narrow(code, top, CELL); break;
    case 'n': emit->nonzero(code, top); break;
    case 'm': emit->add(code, emit->pointer, n * CELL); break;
    case 'P': emit->binary(code, '=', emit->pointer, top--); break;
    case 'z':
    case 'y': emit->jump_if(code, top--, step->letter == 'z', places[n + 1]); break;
    case 'j': emit->jump(code, places[n + 1]); break;
    case 'L':
    case 'R':
        emit->bound(code, n * CELL, step->letter == 'L',
                    (BFC_TAPE_EDGES + (step->letter == 'R')) * VARIABLE,
                    places[step[1].number + 2]);
        break;
    case 'e': emit->exit(code); break;
    case ':':
    case '@': break;
    case 'F':
    case 'W':
    case 'O':
    case 'C':
    case 'T': emit->call(code, (uintptr_t)serve, step); break;
    default: top--, emit->binary(code, step->letter, top, top + 1);
    }
    return top;
}

/* Does nothing if the system does not allow it. */
static void bfc_tape_translate(bfc_tape_code *result, const bfc_tape_step *steps,
                               bfc_tape_server serve) {
    size_t count = 0;
    while (steps[count].letter) count++;
    bfc_code code = bfc_os_new_code((count + 2) * BFC_MAX_EMITTED);
    if (!code.start) return;
    uint32_t *places = bfc_allocate_zeroed(count + 1, sizeof *places);
    int top = BFC_FIRST_REGISTER - 1;
    /* The first pass finds the places that the second jumps to. */
    for (int pass = 0; pass < 2; pass++) {
        code.length = BFC_TAPE_ENTRY;
        BFC_ASSEMBLER.entry(&code, bfc_tape_variables);
        for (size_t i = 0; i < count; i++) {
            places[i] = (uint32_t)code.length;
            top = bfc_tape_emit(&code, &steps[i], top, &places[i], serve);
            i += steps[i].letter == 'L' || steps[i].letter == 'R';
        }
    }
    if (bfc_os_seal_code(&code)) {
        *result = (bfc_tape_code){(uintptr_t)code.start, places};
    } else {
        free(places);
    }
}
#else
#define bfc_tape_translate(result, steps, serve) (void)0
#endif
