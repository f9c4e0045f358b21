/* Buffered standard output. */
#pragma once
#include "error.h"

/* Writes out all that is buffered. */
BFC_NOINLINE static void bfc_flush(void) {
    if (!bfc_try_flush()) bfc_fail_system("cannot write to standard output", bfc_program_name);
}

#if BFC_WITH_C
/* Output goes through stdio, so that it stays in order with that of C at no cost to a call. */
static void bfc_put_in_stdio(const char *bytes, size_t count) {
    bfc_hold_signals();
    bool is_put =
        count == 1 ? putc(*bytes, stdout) != EOF : fwrite(bytes, 1, count, stdout) == count;
    bfc_release_signals();
    if (!is_put) bfc_fail_system("cannot write to standard output", bfc_program_name);
    if (bfc_interactive) bfc_flush();
}
#endif

BFC_NOINLINE static void bfc_put_bytes(const char *bytes, size_t count) {
#if BFC_WITH_C
    if (!bfc_diverted_output) {
        bfc_put_in_stdio(bytes, count);
        return;
    }
#endif
    bool is_due = bfc_interactive && (!BFC_OS_TICKS || memchr(bytes, '\n', count));
    while (count > 0) {
        size_t room = sizeof bfc_output - bfc_output_length;
        size_t part = count < room ? count : room;
        memcpy(bfc_output + bfc_output_length, bytes, part);
        bfc_os_fence();
        bfc_output_length += part;
        bytes += part;
        count -= part;
        if (part == room) bfc_flush();
    }
    if (is_due) bfc_flush();
}

#if BFC_WITH_C
static inline void bfc_put_byte(int byte) { bfc_put_bytes(&(char){(char)byte}, 1); }
#else
/* The stores are volatile, so that a signal finds the byte even if an endless loop follows. */
static inline void bfc_put_byte(int byte) {
    size_t length = bfc_output_length;
    ((volatile unsigned char *)bfc_output)[length++] = (unsigned char)byte;
    bfc_output_length = length;
    bool is_due = (byte == '\n' || !BFC_OS_TICKS) && bfc_interactive;
    if (BFC_UNLIKELY(length == sizeof bfc_output || is_due)) bfc_flush();
}
#endif

/* Prints a C string. */
static inline void bfc_put_text(const char *text) { bfc_put_bytes(text, strlen(text)); }

BFC_NOINLINE static void bfc_put_decimal(int64_t number) {
    char digits[BFC_DECIMAL_BYTES], *end = digits + sizeof digits;
    char *start = bfc_format_decimal(number, end);
    bfc_put_bytes(start, (size_t)(end - start));
}
