/* The few instructions of x86-64 that a program may write. */
#pragma once
#include "platform/assembler.h"

#if BFC_WRITES_X86_64
enum { BFC_RAX = 0, BFC_RBX = 3, BFC_RBP = 5 };

/* An opcode of one byte, or of two that start with 0f, after the prefix for its registers. */
static void bfc_x86_opcode(bfc_code *code, bool is_wide, int opcode, int reg, int other) {
    bfc_emit(code, 0x40u | is_wide << 3 | reg >> 3 << 2 | other >> 3, 1);
    if (opcode > 0xff) bfc_emit(code, 0x0f, 1);
    bfc_emit(code, (uint64_t)opcode, 1);
}

static void bfc_x86_registers(bfc_code *code, bool is_wide, int opcode, int reg, int other) {
    bfc_x86_opcode(code, is_wide, opcode, reg, other);
    bfc_emit(code, 0xc0u | reg % 8 << 3 | other % 8, 1);
}

static void bfc_x86_memory(bfc_code *code, bool is_wide, int opcode, int reg, int base,
                           int32_t offset) {
    bool is_near = offset >= INT8_MIN && offset <= INT8_MAX;
    bfc_x86_opcode(code, is_wide, opcode, reg, base);
    bfc_emit(code, (is_near ? 0x40u : 0x80u) | reg % 8 << 3 | base, 1);
    bfc_emit(code, (uint64_t)offset, is_near ? 1 : 4);
}

/* The opcode that reads so many bytes and clears the rest of a register. */
static int bfc_x86_widening(int bytes) { return bytes == 1 ? 0x0fb6 : bytes == 2 ? 0x0fb7 : 0x8b; }

/* `opcode` is the one for a single byte. */
static void bfc_x86_write(bfc_code *code, int opcode, int reg, int base, int32_t offset,
                          int bytes) {
    if (bytes == 2) bfc_emit(code, 0x66, 1);
    bfc_x86_memory(code, bytes == 8, opcode + (bytes > 1), reg, base, offset);
}

static void bfc_x86_address(bfc_code *code, int reg, uintptr_t address) {
    bfc_x86_opcode(code, true, 0xb8 + reg, 0, 0);
    bfc_emit(code, address, 8);
}

static void bfc_x86_jump(bfc_code *code, uint64_t opcode, size_t target) {
    bfc_emit(code, opcode, opcode > 0xff ? 2 : 1);
    bfc_emit(code, target - code->length - 4, 4);
}

static void bfc_x86_emit_entry(bfc_code *code, const void *base) {
    bfc_emit(code, 0xfa1e0ff3, 4);                   /* endbr64 */
    bfc_emit(code, 0x505553, 3);                     /* push rbx, rbp, and rax to align */
    bfc_emit(code, UINT64_C(0x5741564155415441), 8); /* push r12 to r15 */
    bfc_emit(code, 0xfb8948, 3);                     /* mov rbx, rdi */
    bfc_x86_address(code, BFC_RBP, (uintptr_t)base);
    bfc_emit(code, 0xe6ff3e, 3); /* notrack jmp rsi */
}

static void bfc_x86_emit_exit(bfc_code *code) {
    bfc_emit(code, UINT64_C(0x5c415d415e415f41), 8); /* pop r15 to r12 */
    bfc_emit(code, 0xd8894858, 4);                   /* pop rax; mov rax, rbx */
    bfc_emit(code, 0xc35b5d, 3);                     /* pop rbp, rbx; ret */
}

static void bfc_x86_emit_call(bfc_code *code, uintptr_t function, const void *argument) {
    enum { RSI = 6 };
    bfc_x86_address(code, RSI, (uintptr_t)argument);
    bfc_x86_address(code, BFC_RAX, function);
    bfc_emit(code, UINT64_C(0xc38948d0ffdf8948), 8); /* mov rdi, rbx; call rax; mov rbx, rax */
}

static void bfc_x86_emit_constant(bfc_code *code, int reg, int32_t value) {
    bfc_x86_registers(code, true, 0xc7, 0, reg);
    bfc_emit(code, (uint64_t)value, 4);
}

static void bfc_x86_emit_add(bfc_code *code, int reg, int32_t amount) {
    bool is_small = amount >= INT8_MIN && amount <= INT8_MAX;
    bfc_x86_registers(code, true, is_small ? 0x83 : 0x81, 0, reg);
    bfc_emit(code, (uint64_t)amount, is_small ? 1 : 4);
}

static void bfc_x86_emit_load(bfc_code *code, int reg, int base, int32_t offset, int bytes) {
    bfc_x86_memory(code, bytes == 8, bfc_x86_widening(bytes), reg, base, offset);
}

static void bfc_x86_emit_store(bfc_code *code, int reg, int base, int32_t offset, int bytes) {
    bfc_x86_write(code, 0x88, reg, base, offset, bytes);
}

static void bfc_x86_emit_increase(bfc_code *code, int reg, int base, int32_t offset, int bytes) {
    bfc_x86_write(code, 0x00, reg, base, offset, bytes);
}

static void bfc_x86_emit_narrow(bfc_code *code, int reg, int bytes) {
    bfc_x86_registers(code, false, bfc_x86_widening(bytes), reg, reg);
}

static void bfc_x86_emit_nonzero(bfc_code *code, int reg) {
    bfc_x86_registers(code, true, 0x85, reg, reg);  /* test */
    bfc_x86_registers(code, false, 0x0f95, 0, reg); /* setne */
    bfc_x86_emit_narrow(code, reg, 1);
}

static void bfc_x86_emit_binary(bfc_code *code, char operation, int a, int b) {
    switch (operation) {
    case '=': bfc_x86_registers(code, true, 0x8b, a, b); break;
    case 'p': bfc_x86_registers(code, true, 0x03, a, b); break;
    case 'd': bfc_x86_registers(code, true, 0x2b, a, b); break;
    case 't': bfc_x86_registers(code, true, 0x0faf, a, b); break;
    case '&': bfc_x86_registers(code, true, 0x23, a, b); break;
    case '|': bfc_x86_registers(code, true, 0x0b, a, b); break;
    case '^': bfc_x86_registers(code, true, 0x33, a, b); break;
    case 'l':
        bfc_x86_registers(code, true, 0x3b, a, b);   /* cmp */
        bfc_x86_registers(code, true, 0x0f4f, a, b); /* cmovg */
        break;
    case '<':
        bfc_x86_registers(code, true, 0x3b, a, b);    /* cmp */
        bfc_x86_registers(code, false, 0x0f9c, 0, a); /* setl */
        bfc_x86_emit_narrow(code, a, 1);
        break;
    default:
        bfc_x86_registers(code, true, 0x8b, BFC_RAX, a);
        bfc_x86_registers(code, true, 0x8b, a, b);
        bfc_x86_registers(code, true, 0x85, b, b);  /* test */
        bfc_emit(code, 0xd2310874, 4);              /* jz past the rest; xor edx, edx */
        bfc_x86_registers(code, false, 0xf7, 6, b); /* div */
        bfc_x86_registers(code, true, 0x8b, a, BFC_RAX);
    }
}

static void bfc_x86_emit_jump(bfc_code *code, size_t target) { bfc_x86_jump(code, 0xe9, target); }

static void bfc_x86_emit_jump_if(bfc_code *code, int reg, bool is_zero, size_t target) {
    bfc_x86_registers(code, true, 0x85, reg, reg); /* test */
    bfc_x86_jump(code, is_zero ? 0x840f : 0x850f, target);
}

static void bfc_x86_emit_bound(bfc_code *code, int32_t offset, bool is_below, int32_t limit,
                               size_t target) {
    bfc_x86_memory(code, true, 0x8d, BFC_RAX, BFC_RBX, offset); /* lea */
    bfc_x86_memory(code, true, 0x3b, BFC_RAX, BFC_RBP, limit);  /* cmp */
    bfc_x86_jump(code, is_below ? 0x820f : 0x830f, target);
}

static const bfc_assembler bfc_x86_64 = {
    .pointer = BFC_RBX,
    .base = BFC_RBP,
    .entry = bfc_x86_emit_entry,
    .exit = bfc_x86_emit_exit,
    .call = bfc_x86_emit_call,
    .constant = bfc_x86_emit_constant,
    .add = bfc_x86_emit_add,
    .load = bfc_x86_emit_load,
    .store = bfc_x86_emit_store,
    .increase = bfc_x86_emit_increase,
    .narrow = bfc_x86_emit_narrow,
    .nonzero = bfc_x86_emit_nonzero,
    .binary = bfc_x86_emit_binary,
    .jump = bfc_x86_emit_jump,
    .jump_if = bfc_x86_emit_jump_if,
    .bound = bfc_x86_emit_bound,
};
#endif
