/* What a processor must offer to a program that writes machine code. */
#pragma once
#include "platform/executable.h"

#if BFC_WRITES_X86_64 || BFC_WRITES_ARM64
/* Operands are in the eight registers from this one on. */
enum { BFC_FIRST_REGISTER = 8 };

/* No function of an assembler writes more bytes. */
enum { BFC_MAX_EMITTED = 48 };

/* Offsets and targets count bytes. What is written has the same length whatever its target. */
typedef struct {
    /* Two registers that calls preserve. */
    int pointer, base;
    /* The start and the end of a function that takes and gives the pointer. It also takes the
     * address at which it goes on. */
    void (*entry)(bfc_code *, const void *base);
    void (*exit)(bfc_code *);
    /* pointer = function(pointer, argument) */
    void (*call)(bfc_code *, uintptr_t function, const void *argument);
    void (*constant)(bfc_code *, int reg, int32_t value);
    void (*add)(bfc_code *, int reg, int32_t amount);
    void (*load)(bfc_code *, int reg, int base, int32_t offset, int bytes);
    void (*store)(bfc_code *, int reg, int base, int32_t offset, int bytes);
    /* Adds a register to memory, and may spoil the register. */
    void (*increase)(bfc_code *, int reg, int base, int32_t offset, int bytes);
    void (*narrow)(bfc_code *, int reg, int bytes);
    void (*nonzero)(bfc_code *, int reg);
    /* a = a operation b, by the letters of tape/steps.h; or a = b, for `=`. */
    void (*binary)(bfc_code *, char operation, int a, int b);
    void (*jump)(bfc_code *, size_t target);
    void (*jump_if)(bfc_code *, int reg, bool is_zero, size_t target);
    /* Jumps if pointer + offset is below, or else not below, the address at base + limit. */
    void (*bound)(bfc_code *, int32_t offset, bool is_below, int32_t limit, size_t target);
} bfc_assembler;
#endif
