/* Searching and splitting $0M strings. */
#pragma once
#include "platform/cells.h"
#include "value/array.h"

/* A char or a string, as a string. The caller releases it. */
static inline bfc_sequence *bfc_som_needle(bfc_value x) {
    return x.kind == BFC_CHAR ? bfc_single(x.as.integer) : bfc_retain_sequence(x.as.sequence);
}

/* Where `needle` first occurs from `start` on, or -1. */
static bfc_int bfc_som_search(const bfc_sequence *text, const bfc_sequence *needle, bfc_int start) {
    bfc_int length = bfc_length(needle), last = bfc_length(text) - length;
    bool are_bytes = (text->layout | needle->layout) == BFC_BYTES && length > 0;
    for (; start <= last; start++) {
        if (are_bytes) {
            const char *found = memchr(bfc_address(text, (size_t)start),
                                       (int)bfc_code_at(needle, 0), (size_t)(last - start) + 1);
            if (!found) break;
            start = found - (const char *)text->elements;
        }
        bfc_int matched = 0;
        while (matched < length &&
               bfc_code_at(text, start + matched) == bfc_code_at(needle, matched)) {
            matched++;
        }
        if (matched == length) return start;
    }
    return -1;
}

/* ( string string -- n ) */
static inline bfc_int bfc_som_find(const bfc_sequence *text, const bfc_sequence *needle) {
    return bfc_som_search(text, needle, 0);
}

/* ( string string-or-char -- n ) */
static inline bfc_int bfc_som_find_any(const bfc_sequence *text, bfc_value x) {
    bfc_sequence *needle = bfc_som_needle(x);
    bfc_int index = bfc_som_search(text, needle, 0);
    bfc_release_sequence(needle);
    return index;
}

/* Where the run of white space, or of all else, that starts at `index` ends. */
static inline bfc_int bfc_som_run_end(const bfc_sequence *text, bfc_int index, bool of_space) {
    const bfc_sequence own = *text;
    const unsigned char *bytes = own.elements;
    /* No byte above the space is white, and that is told of eight at a time. */
    for (; !of_space && own.layout == BFC_BYTES && bfc_length(&own) - index >= 8; index += 8) {
        uint64_t word = bfc_load_little(bytes + index, 8), ones = UINT64_C(0x0101010101010101);
        uint64_t low = (word - ones * (' ' + 1)) & ~word & ones * 0x80;
        if (low == 0) continue;
        index += (bfc_int)((((low - 1) & ~low) >> 7 & ones) * ones >> 56);
        break;
    }
    while (index < bfc_length(&own) && bfc_is_space(bfc_code_at(&own, index)) == of_space) index++;
    return index;
}

/* Goes through the pieces of a text between separators, or without one, through its words. */
typedef struct {
    const bfc_sequence *text, *separator;
    bfc_int start, end, next;
} bfc_som_splitter;

static inline bool bfc_som_next_piece(bfc_som_splitter *piece) {
    const bfc_sequence *text = piece->text, *separator = piece->separator;
    piece->start = separator ? piece->next : bfc_som_run_end(text, piece->next, true);
    if (piece->start >= bfc_length(text)) return false;
    if (!separator) {
        piece->next = piece->end = bfc_som_run_end(text, piece->start, false);
        return true;
    }
    piece->end =
        separator->length == 0 ? piece->start + 1 : bfc_som_search(text, separator, piece->start);
    if (piece->end < 0) piece->end = bfc_length(text);
    piece->next = piece->end + bfc_length(separator);
    return true;
}

/* The pieces of a short text and their bytes, all in one block, or NULL if they would not fit. */
static inline bfc_sequence *bfc_som_packed_pieces(bfc_som_splitter piece) {
    enum { ROOM = BFC_LARGEST_CLASS * BFC_GRAIN_BYTES - BFC_HEADER_BYTES };
    size_t length = piece.text->length, used = 0;
    unsigned char bounds[ROOM];
    if (piece.text->layout != BFC_BYTES || length > ROOM) return NULL;
    while (bfc_som_next_piece(&piece)) {
        if (used + 2 + length > ROOM) return NULL;
        bounds[used++] = (unsigned char)piece.start;
        bounds[used++] = (unsigned char)(piece.end - piece.start);
    }
    if (used == 0) return &bfc_empty;
    bfc_sequence *pieces = bfc_new_small(BFC_BYTES, used + length);
    unsigned char *bytes = pieces->elements;
    for (size_t i = 0; i < used; i += 2) {
        bytes[i] = (unsigned char)(used - i + bounds[i]);
        bytes[i + 1] = bounds[i + 1];
    }
    memcpy(bytes + used, piece.text->elements, length);
    pieces->layout = BFC_PIECES;
    pieces->length = (uint32_t)used / 2;
    return pieces;
}

static inline bfc_sequence *bfc_som_split(const bfc_sequence *text, const bfc_sequence *separator,
                                          const char *at) {
    bfc_som_splitter piece = {text, separator, 0, 0, 0};
    bfc_sequence *pieces = bfc_som_packed_pieces(piece);
    if (pieces) return pieces;
    for (pieces = &bfc_empty; bfc_som_next_piece(&piece);) {
        size_t length = (size_t)(piece.end - piece.start);
        bfc_sequence *part = length == 1 ? bfc_single(bfc_code_at(text, piece.start))
                                         : bfc_part(text, (size_t)piece.start, length);
        pieces = bfc_append(pieces, bfc_string_value(part), at);
    }
    return pieces;
}

/* ( string string-or-char -- array ) */
static bfc_sequence *bfc_som_split_any(const bfc_sequence *text, bfc_value x, const char *at) {
    bfc_sequence *separator = bfc_som_needle(x), *pieces = bfc_som_split(text, separator, at);
    bfc_release_sequence(separator);
    return pieces;
}

/* ( string -- array ) */
static bfc_sequence *bfc_som_lines(const bfc_sequence *text, const char *at) {
    return bfc_som_split_any(text, bfc_char_value('\n'), at);
}

/* ( string -- array ) */
static bfc_sequence *bfc_som_words(const bfc_sequence *text, const char *at) {
    return bfc_som_split(text, NULL, at);
}
