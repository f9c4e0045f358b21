/* Falsish input and output. */
#pragma once
#include "falsish/written.h"
#include "stack/stack.h"
#include "value/utf8.h"

static void bfc_falsish_print_float(double x) {
    char written[BFC_FLOAT_BYTES];
    bfc_falsish_format_float(x, written);
    bfc_put_text(written);
}

/* ( number -- ) */
static inline void bfc_falsish_print_number(bfc_value x) {
    if (x.kind == BFC_INT) {
        bfc_put_decimal(x.as.integer);
#if BFC_BIG_INTEGERS
    } else if (x.kind == BFC_ARRAY) {
        bfc_sequence *text = bfc_append_big(&bfc_empty, x, NULL);
        bfc_put_string(text);
        bfc_release_sequence(text);
#endif
    } else {
        bfc_falsish_print_float(x.as.real);
    }
}

/* ( integer -- ) */
static inline void bfc_falsish_print_character(bfc_int code, const char *at) {
    if (BFC_UNLIKELY(code < 0 || code > 0x10ffff || (code >= 0xd800 && code <= 0xdfff))) {
        bfc_fail_showing("out of range: no character has the code %", code, 0, at);
    }
    bfc_put_code(code);
}

/* ( integer-or-text -- ) */
static inline void bfc_falsish_print(bfc_value x, const char *at) {
    if (x.kind == BFC_INT) {
        bfc_falsish_print_character(x.as.integer, at);
    } else {
        bfc_put_string(x.as.sequence);
    }
}

/* ( -- text ) */
static bfc_sequence *bfc_falsish_read_line(const char *at) {
    bool ended;
    bfc_sequence *line = bfc_get_until('\n', &ended, at);
    if (ended && line->length > 0 && bfc_code_at(line, bfc_length(line) - 1) == '\r') {
        line->length--;
    }
    return line;
}

static bool bfc_falsish_holds(const bfc_sequence *text, bfc_int code) {
    for (bfc_int i = 0; i < bfc_length(text); i++) {
        if (bfc_code_at(text, i) == code) return true;
    }
    return false;
}

static void bfc_falsish_print_quoted(const bfc_sequence *text) {
    int quote = bfc_falsish_holds(text, '\'') && !bfc_falsish_holds(text, '"') ? '"' : '\'';
    bfc_put_byte(quote);
    for (bfc_int i = 0; i < bfc_length(text); i++) {
        bfc_int code = bfc_code_at(text, i);
        if (code == '\t' || code == '\n' || code == '\r') {
            bfc_put_text(code == '\t' ? "\\t" : code == '\n' ? "\\n" : "\\r");
        } else if (code < 32 || (code >= 127 && code <= 160) || code == 173) {
            bfc_put_text("\\x");
            bfc_put_byte("0123456789abcdef"[code / 16]);
            bfc_put_byte("0123456789abcdef"[code % 16]);
        } else {
            if (code == '\\' || code == quote) bfc_put_byte('\\');
            bfc_put_code(code);
        }
    }
    bfc_put_byte(quote);
}

static void bfc_falsish_print_item(bfc_value item, void (*print_text)(const bfc_sequence *)) {
    if (bfc_falsish_is_text(item)) {
        print_text(item.as.sequence);
    } else {
        bfc_falsish_print_number(item);
    }
}

/* ( -- ) shows the stack from the top, then from the bottom. */
static void bfc_falsish_print_stack(void) {
    bfc_put_text("\nTOS:> [");
    for (const bfc_value *item = bfc_top; item > bfc_floor;) {
        bfc_falsish_print_item(*--item, bfc_falsish_print_quoted);
        if (item > bfc_floor) bfc_put_text(", ");
    }
    bfc_put_text("] <:BOS:> ");
    for (const bfc_value *item = bfc_floor; item < bfc_top; item++) {
        bfc_falsish_print_item(*item, bfc_put_string);
        bfc_put_byte(' ');
    }
    bfc_put_text("<:TOS\n");
}
