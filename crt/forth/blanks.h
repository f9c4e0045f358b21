/* Outside the literals of a source file, makes no-break spaces plain and each CR an LF. */
#pragma once
#include "forth/names.h"
#include "source.h"

/* Whether each byte above 127 is part of a UTF-8 sequence. If not, the text is Windows-1252. */
static bool bfc_forth_is_utf8(bfc_source text) {
    int expected = 0;
    for (size_t next = 0; next < text.size; next++) {
        unsigned char byte = (unsigned char)text.bytes[next];
        if ((byte >> 6 == 2) != (expected > 0)) return false;
        expected = expected > 0 ? expected - 1 : (byte >= 0xc0) + (byte >= 0xe0) + (byte >= 0xf0);
    }
    return expected == 0;
}

/* Whether a word is among names that each have a space after them. */
static bool bfc_forth_is_among(const char *word, size_t length, const char *names) {
    for (; *names; names = strchr(names, ' ') + 1) {
        size_t same = 0;
        while (same < length && bfc_forth_fold(word[same]) == names[same]) same++;
        if (same == length && names[same] == ' ') return true;
    }
    return false;
}

/* How many of the bytes in `rest`, which follow a word and its space, are that word's own text. */
static size_t bfc_forth_literal_length(const char *word, size_t length, bfc_source rest) {
    bool has_escapes = bfc_forth_is_among(word, length, "s\\\" .\\\" ");
    bool is_string = has_escapes || bfc_forth_is_among(word, length, "s\" c\" .\" abort\" ");
    bool is_bracketed = bfc_forth_is_among(word, length, "( .( ");
    bool is_remark = bfc_forth_is_among(word, length, "\\ \\c ");
    if (!is_string && !is_bracketed && !is_remark) return 0;
    for (size_t next = 0; next < rest.size; next++) {
        char byte = rest.bytes[next];
        if (is_remark && byte == '\r') return next;
        bool ends = is_bracketed ? byte == ')' : byte == '\n' || (is_string && byte == '"');
        if (ends) return next + 1;
        next += has_escapes && byte == '\\';
    }
    return rest.size;
}

static bfc_source bfc_forth_plain_blanks(bfc_source text) {
    const char *no_break = bfc_forth_is_utf8(text) ? "\xc2\xa0" : "\xa0";
    size_t width = strlen(no_break), kept = 0, word = 0;
    bool is_quoted = false;
    for (size_t next = 0; next < text.size;) {
        bool is_no_break = bfc_source_has(text, next, no_break, width);
        char byte = is_no_break ? ' ' : text.bytes[next] == '\r' ? '\n' : text.bytes[next];
        next += is_no_break ? width : 1;
        text.bytes[kept++] = byte;
        if ((unsigned char)byte > ' ') continue;
        size_t length = kept - 1 - word;
        if (length > 0 && !is_quoted && byte != '\n') {
            bfc_source rest = {text.bytes + next, text.size - next};
            size_t literal = bfc_forth_literal_length(text.bytes + word, length, rest);
            memmove(text.bytes + kept, rest.bytes, literal);
            kept += literal;
            next += literal;
        }
        if (length > 0) {
            const char *quoters = ": ' ['] postpone char [char] [compile] ";
            is_quoted = !is_quoted && bfc_forth_is_among(text.bytes + word, length, quoters);
        }
        word = kept;
    }
    return (bfc_source){text.bytes, kept};
}
