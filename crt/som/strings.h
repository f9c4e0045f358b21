/* Searching and splitting $0M strings. */
#pragma once
#include "value/array.h"

/* A char or a string, as a string. The caller releases it. */
static inline bfc_sequence *bfc_som_needle(bfc_value x) {
    return x.kind == BFC_CHAR ? bfc_single(x.as.integer) : bfc_retain_sequence(x.as.sequence);
}

/* Where `needle` first occurs from `start` on, or -1. */
static bfc_int bfc_som_search(const bfc_sequence *text, const bfc_sequence *needle, bfc_int start) {
    bfc_int length = bfc_length(needle), last = bfc_length(text) - length;
    for (; start <= last; start++) {
        bfc_int matched = 0;
        while (matched < length &&
               bfc_code_at(text, start + matched) == bfc_code_at(needle, matched)) {
            matched++;
        }
        if (matched == length) return start;
    }
    return -1;
}

/* ( string string-or-char -- n ) */
static inline bfc_int bfc_som_find(const bfc_sequence *text, bfc_value x) {
    bfc_sequence *needle = bfc_som_needle(x);
    bfc_int index = bfc_som_search(text, needle, 0);
    bfc_release_sequence(needle);
    return index;
}

static bfc_sequence *bfc_som_add_piece(bfc_sequence *pieces, const bfc_sequence *text,
                                       bfc_int start, bfc_int end, const char *at) {
    bfc_sequence *piece = end - start == 1
                              ? bfc_single(bfc_code_at(text, start))
                              : bfc_copy_part(text, (size_t)start, (size_t)(end - start));
    return bfc_append(pieces, bfc_string_value(piece), at);
}

/* ( string string-or-char -- array ) */
static bfc_sequence *bfc_som_split(const bfc_sequence *text, bfc_value x, const char *at) {
    bfc_sequence *separator = bfc_som_needle(x), *pieces = &bfc_empty;
    for (bfc_int start = 0, end; start < bfc_length(text); start = end + bfc_length(separator)) {
        end = separator->length == 0 ? start + 1 : bfc_som_search(text, separator, start);
        if (end < 0) end = bfc_length(text);
        pieces = bfc_som_add_piece(pieces, text, start, end, at);
    }
    bfc_release_sequence(separator);
    return pieces;
}

/* ( string -- array ) */
static bfc_sequence *bfc_som_lines(const bfc_sequence *text, const char *at) {
    return bfc_som_split(text, bfc_char_value('\n'), at);
}

/* ( string -- array ) */
static bfc_sequence *bfc_som_words(const bfc_sequence *text, const char *at) {
    bfc_sequence *words = &bfc_empty;
    for (bfc_int start = 0, end; start < bfc_length(text); start = end + 1) {
        for (end = start; end < bfc_length(text) && !bfc_is_space(bfc_code_at(text, end));) end++;
        if (end > start) words = bfc_som_add_piece(words, text, start, end, at);
    }
    return words;
}
