/* Memory for machine code that a program writes while it runs. It is never writable and executable
 * at once. Define BFC_NO_MACHINE_CODE to do without. */
#pragma once
#include "platform/base.h"

#if defined(BFC_NO_MACHINE_CODE) || defined(_WIN32) || !defined(__LP64__)
#define BFC_WRITES_X86_64 0
#define BFC_WRITES_ARM64 0
#elif defined(__x86_64__)
#define BFC_WRITES_X86_64 1
#define BFC_WRITES_ARM64 0
#elif defined(__aarch64__) && defined(__GNUC__) && __BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__
#define BFC_WRITES_X86_64 0
#define BFC_WRITES_ARM64 1
#else
#define BFC_WRITES_X86_64 0
#define BFC_WRITES_ARM64 0
#endif

#if BFC_WRITES_X86_64 || BFC_WRITES_ARM64
#include <sys/mman.h>

typedef struct {
    unsigned char *start;
    size_t length, room;
} bfc_code;

/* Its start is NULL if the system has no room. */
static bfc_code bfc_os_new_code(size_t room) {
    void *start = mmap(NULL, room, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    return (bfc_code){start == MAP_FAILED ? NULL : start, 0, room};
}

/* Adds the low bytes of a number. */
static inline void bfc_emit(bfc_code *code, uint64_t bytes, int count) {
    memcpy(code->start + code->length, &bytes, sizeof bytes);
    code->length += (size_t)count;
}

/* Makes the code executable. If the system forbids that, frees it and gives false. */
static bool bfc_os_seal_code(bfc_code *code) {
#if BFC_WRITES_ARM64
    __builtin___clear_cache((char *)code->start, (char *)code->start + code->length);
#endif
    if (mprotect(code->start, code->room, PROT_READ | PROT_EXEC) == 0) return true;
    munmap(code->start, code->room);
    return false;
}
#endif
