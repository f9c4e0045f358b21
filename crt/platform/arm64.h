/* The few instructions of ARM64 that a program may write. */
#pragma once
#include "platform/assembler.h"

#if BFC_WRITES_ARM64
enum { BFC_X16 = 16, BFC_X17 = 17, BFC_X19 = 19, BFC_X20 = 20, BFC_XZR = 31 };

/* An instruction whose registers d, n and m stand in their usual fields. */
static void bfc_arm(bfc_code *code, uint32_t instruction, int d, int n, int m) {
    bfc_emit(code, instruction | (uint32_t)(d | n << 5 | m << 16), 4);
}

static void bfc_arm_address(bfc_code *code, int reg, uintptr_t address) {
    for (uint32_t part = 0; part < 4; part++, address >>= 16) {
        uint32_t move = part == 0 ? 0xd2800000 : 0xf2800000; /* movz, movk */
        bfc_arm(code, move | part << 21 | (uint32_t)(address & 0xffff) << 5, reg, 0, 0);
    }
}

static void bfc_arm_emit_constant(bfc_code *code, int reg, int32_t value) {
    uint32_t bits = (uint32_t)value, rest = value < 0 ? ~bits : bits;
    uint32_t move = value < 0 ? 0x92800000 : 0xd2800000; /* movn, movz */
    bfc_arm(code, move | (rest & 0xffff) << 5, reg, 0, 0);
    if (rest >> 16) bfc_arm(code, 0xf2a00000 | bits >> 16 << 5, reg, 0, 0); /* movk */
}

static void bfc_arm_sum(bfc_code *code, int to, int from, int32_t amount) {
    if (amount > -4096 && amount < 4096) {
        bfc_arm(code, (amount < 0 ? 0xd1000000 : 0x91000000) | (uint32_t)abs(amount) << 10, to,
                from, 0);
    } else {
        bfc_arm_emit_constant(code, BFC_X16, amount);
        bfc_arm(code, 0x8b000000, to, from, BFC_X16);
    }
}

static void bfc_arm_memory(bfc_code *code, bool loads, int reg, int base, int32_t offset,
                           int bytes) {
    uint32_t access =
        0x38000000 | (uint32_t)__builtin_ctz((unsigned)bytes) << 30 | (uint32_t)loads << 22;
    if (offset >= -256 && offset < 256) {
        bfc_arm(code, access | ((uint32_t)offset & 511) << 12, reg, base, 0);
    } else {
        bfc_arm_emit_constant(code, BFC_X16, offset);
        bfc_arm(code, access | 0x206800, reg, base, BFC_X16);
    }
}

static void bfc_arm_emit_jump(bfc_code *code, size_t target) {
    bfc_emit(code, 0x14000000 | ((target - code->length) >> 2 & 0x3ffffff), 4);
}

/* A branch reaches one megabyte. In longer code its `opposite` skips a jump. */
static void bfc_arm_branch(bfc_code *code, uint32_t branch, uint32_t opposite, size_t target) {
    if (code->room < 1 << 20) {
        bfc_emit(code, branch | ((target - code->length) >> 2 & 0x7ffff) << 5, 4);
    } else {
        bfc_emit(code, opposite | 2 << 5, 4);
        bfc_arm_emit_jump(code, target);
    }
}

static void bfc_arm_emit_entry(bfc_code *code, const void *base) {
    bfc_emit(code, 0xa9be7bfd, 4); /* stp x29, x30, [sp, -32]! */
    bfc_emit(code, 0xa90153f3, 4); /* stp x19, x20, [sp, 16] */
    bfc_arm_sum(code, BFC_X19, 0, 0);
    bfc_arm_address(code, BFC_X20, (uintptr_t)base);
    bfc_arm(code, 0xd61f0000, 0, 1, 0); /* br */
}

static void bfc_arm_emit_exit(bfc_code *code) {
    bfc_arm_sum(code, 0, BFC_X19, 0);
    bfc_emit(code, 0xa94153f3, 4); /* ldp x19, x20, [sp, 16] */
    bfc_emit(code, 0xa8c27bfd, 4); /* ldp x29, x30, [sp], 32 */
    bfc_emit(code, 0xd65f03c0, 4); /* ret */
}

static void bfc_arm_emit_call(bfc_code *code, uintptr_t function, const void *argument) {
    bfc_arm_sum(code, 0, BFC_X19, 0);
    bfc_arm_address(code, 1, (uintptr_t)argument);
    bfc_arm_address(code, BFC_X16, function);
    bfc_arm(code, 0xd63f0000, 0, BFC_X16, 0); /* blr */
    bfc_arm_sum(code, BFC_X19, 0, 0);
}

static void bfc_arm_emit_add(bfc_code *code, int reg, int32_t amount) {
    bfc_arm_sum(code, reg, reg, amount);
}

static void bfc_arm_emit_load(bfc_code *code, int reg, int base, int32_t offset, int bytes) {
    bfc_arm_memory(code, true, reg, base, offset, bytes);
}

static void bfc_arm_emit_store(bfc_code *code, int reg, int base, int32_t offset, int bytes) {
    bfc_arm_memory(code, false, reg, base, offset, bytes);
}

static void bfc_arm_emit_increase(bfc_code *code, int reg, int base, int32_t offset, int bytes) {
    bfc_arm_emit_load(code, BFC_X17, base, offset, bytes);
    bfc_arm(code, 0x8b000000, reg, reg, BFC_X17);
    bfc_arm_emit_store(code, reg, base, offset, bytes);
}

static void bfc_arm_emit_narrow(bfc_code *code, int reg, int bytes) {
    bfc_arm(code, 0x53000000 | (uint32_t)(8 * bytes - 1) << 10, reg, reg, 0); /* ubfx */
}

static void bfc_arm_emit_nonzero(bfc_code *code, int reg) {
    bfc_arm(code, 0xeb000000, BFC_XZR, reg, BFC_XZR); /* cmp */
    bfc_arm(code, 0x9a9f07e0, reg, 0, 0);             /* cset ne */
}

static void bfc_arm_emit_binary(bfc_code *code, char operation, int a, int b) {
    if (operation == 'l' || operation == '<') bfc_arm(code, 0xeb000000, BFC_XZR, a, b); /* cmp */
    switch (operation) {
    case '=': bfc_arm_sum(code, a, b, 0); break;
    case 'p': bfc_arm(code, 0x8b000000, a, a, b); break;
    case 'd': bfc_arm(code, 0xcb000000, a, a, b); break;
    case 't': bfc_arm(code, 0x9b007c00, a, a, b); break;
    case '&': bfc_arm(code, 0x8a000000, a, a, b); break;
    case '|': bfc_arm(code, 0xaa000000, a, a, b); break;
    case '^': bfc_arm(code, 0xca000000, a, a, b); break;
    case 'l': bfc_arm(code, 0x9a80b000, a, a, b); break; /* csel lt */
    case '<': bfc_arm(code, 0x9a9fa7e0, a, 0, 0); break; /* cset lt */
    default: bfc_arm(code, 0x1ac00800, a, a, b);         /* udiv */
    }
}

static void bfc_arm_emit_jump_if(bfc_code *code, int reg, bool is_zero, size_t target) {
    uint32_t branch = (is_zero ? 0xb4000000 : 0xb5000000) | (uint32_t)reg; /* cbz, cbnz */
    bfc_arm_branch(code, branch, branch ^ 1 << 24, target);
}

static void bfc_arm_emit_bound(bfc_code *code, int32_t offset, bool is_below, int32_t limit,
                               size_t target) {
    bfc_arm_emit_load(code, BFC_X17, BFC_X20, limit, 8);
    bfc_arm_sum(code, BFC_X16, BFC_X19, offset);
    bfc_arm(code, 0xeb000000, BFC_XZR, BFC_X16, BFC_X17); /* cmp */
    uint32_t branch = 0x54000002 | is_below;              /* b.hs, b.lo */
    bfc_arm_branch(code, branch, branch ^ 1, target);
}

static const bfc_assembler bfc_arm64 = {
    .pointer = BFC_X19,
    .base = BFC_X20,
    .entry = bfc_arm_emit_entry,
    .exit = bfc_arm_emit_exit,
    .call = bfc_arm_emit_call,
    .constant = bfc_arm_emit_constant,
    .add = bfc_arm_emit_add,
    .load = bfc_arm_emit_load,
    .store = bfc_arm_emit_store,
    .increase = bfc_arm_emit_increase,
    .narrow = bfc_arm_emit_narrow,
    .nonzero = bfc_arm_emit_nonzero,
    .binary = bfc_arm_emit_binary,
    .jump = bfc_arm_emit_jump,
    .jump_if = bfc_arm_emit_jump_if,
    .bound = bfc_arm_emit_bound,
};
#endif
