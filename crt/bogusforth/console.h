/* BogusForth's standard streams: printing, reading and tracing. */
#pragma once
#include "bogusforth/values.h"
#include "input.h"
#include "stack/stack.h"

static inline void bfc_bogus_print_string(const bfc_sequence *string) {
    bfc_put_bytes(string->elements, string->length);
}

/* ( x -- ) */
static void bfc_bogus_print(bfc_value x) {
    if (x.kind == BFC_INT) {
        bfc_put_decimal(x.as.integer);
    } else {
        bfc_bogus_print_string(x.as.sequence);
    }
}

static void bfc_bogus_repeat(int byte, int64_t count) {
    for (; count > 0; count--) bfc_put_byte(byte);
}

/* ( x width -- ) pads on the left, or on the right if the width is negative. */
static void bfc_bogus_print_field(bfc_value x, bfc_int width) {
    char digits[BFC_DECIMAL_BYTES], *end = digits + sizeof digits;
    int64_t length =
        x.kind == BFC_INT ? end - bfc_format_decimal(x.as.integer, end) : bfc_length(x.as.sequence);
    bfc_bogus_repeat(' ', width - length);
    bfc_bogus_print(x);
    bfc_bogus_repeat(' ', -(int64_t)width - length);
}

/* ( n decimals -- ) */
static void bfc_bogus_print_decimals(bfc_int number, bfc_int decimals, const char *at) {
    if (decimals < 0) bfc_fail_showing("out of range: the count of digits is %", decimals, 0, at);
    bfc_put_decimal(number);
    if (decimals > 0) bfc_put_byte('.');
    bfc_bogus_repeat('0', decimals);
}

/* Appends a value as the source would write it, but for the sign of a number. */
static bfc_sequence *bfc_bogus_append_quoted(bfc_sequence *text, bfc_value x, const char *at) {
    if (x.kind == BFC_INT) return bfc_append_decimal(text, x.as.integer, at);
    if (x.kind == BFC_LAMBDA) return bfc_join(text, x.as.sequence, at);
    text = bfc_append_code(text, '"', at);
    for (bfc_int i = 0; i < bfc_length(x.as.sequence); i++) {
        int byte = bfc_bogus_bytes(x.as.sequence)[i];
        if (byte == '"' || byte == '\\' || byte == '\n' || byte == '\t') {
            text = bfc_append_code(text, '\\', at);
        }
        text = bfc_append_code(text, byte == '\n' ? 'n' : byte == '\t' ? 't' : byte, at);
    }
    return bfc_append_code(text, '"', at);
}

/* Appends the depth and the values of the stack, as one line. */
static bfc_sequence *bfc_bogus_append_stack(bfc_sequence *text, const char *at) {
    text = bfc_append_code(bfc_append_decimal(bfc_append_code(text, '<', at), bfc_depth(), at), '>',
                           at);
    for (const bfc_value *item = bfc_floor; item < bfc_top; item++) {
        text = bfc_bogus_append_quoted(bfc_append_code(text, ' ', at), *item, at);
    }
    return bfc_append_code(text, '\n', at);
}

/* ( -- ) */
static void bfc_bogus_show_stack(const char *at) {
    bfc_sequence *line = bfc_bogus_append_stack(&bfc_empty, at);
    bfc_put_bytes(line->elements, line->length);
    bfc_release_sequence(line);
}

/* ( -- s ) */
static bfc_sequence *bfc_bogus_read_line(const char *at) {
    bfc_sequence *line = &bfc_empty;
    int byte;
    while ((byte = bfc_get_byte()) >= 0 && byte != '\n') {
        if (byte != '\r' || bfc_peek_byte() != '\n') line = bfc_append_code(line, byte, at);
    }
    return line;
}

static bool bfc_bogus_is_tracing;

static void bfc_bogus_switch_tracing(void) { bfc_bogus_is_tracing = !bfc_bogus_is_tracing; }

/* Precedes each command: its position, its text and the stack. */
static void bfc_bogus_trace(const bfc_sequence *command, const char *at) {
    if (!bfc_bogus_is_tracing) return;
    bfc_sequence *line =
        bfc_append_bytes(bfc_append_bytes(&bfc_empty, at, strlen(at), at), ": ", 2, at);
    line = bfc_bogus_append_stack(bfc_append_code(bfc_join(line, command, at), ' ', at), at);
    bfc_flush();
    (void)bfc_os_write(BFC_STDERR, line->elements, line->length);
    bfc_release_sequence(line);
}
