/* Finds the tokens of Falsish text that is run as code. */
#pragma once
#include "falsish/numbers.h"

/* What is left to read of a text. */
typedef struct {
    const bfc_sequence *text;
    bfc_int next, end;
    /* The command of the source that runs it, where all its errors are reported. */
    const char *at;
} bfc_falsish_scanner;

/* The character `ahead` places on, or -1. */
static bfc_int bfc_falsish_peek(const bfc_falsish_scanner *scanner, bfc_int ahead) {
    bfc_int index = scanner->next + ahead;
    return index < scanner->end ? bfc_code_at(scanner->text, index) : -1;
}

static bool bfc_falsish_accept(bfc_falsish_scanner *scanner, bfc_int code) {
    bool found = bfc_falsish_peek(scanner, 0) == code;
    scanner->next += found;
    return found;
}

static void bfc_falsish_skip_digits(bfc_falsish_scanner *scanner) {
    while (bfc_is_digit(bfc_falsish_peek(scanner, 0))) scanner->next++;
}

static void bfc_falsish_skip_past(bfc_falsish_scanner *scanner, bfc_int closer, const char *error) {
    for (; !bfc_falsish_accept(scanner, closer); scanner->next++) {
        if (scanner->next == scanner->end) bfc_fail(error, scanner->at);
    }
}

static bool bfc_falsish_is_letter(bfc_int code) {
    return (code >= 'a' && code <= 'z') || (code >= 'A' && code <= 'Z');
}

/* Whether the word from `start` to `end` is in quotes, and so creates a variable. */
static bool bfc_falsish_defines(const bfc_sequence *text, bfc_int start, bfc_int end) {
    return end - start >= 2 && bfc_code_at(text, start) == '"' && bfc_code_at(text, end - 1) == '"';
}

static void bfc_falsish_skip_name(bfc_falsish_scanner *scanner) {
    bfc_int start = scanner->next, code;
    while ((code = bfc_falsish_peek(scanner, 0)) >= 0 && code != ']' && !bfc_is_space(code)) {
        scanner->next++;
    }
    start += bfc_falsish_defines(scanner->text, start, scanner->next);
    if (start == scanner->next || !bfc_falsish_is_letter(bfc_code_at(scanner->text, start))) {
        bfc_fail("expected a name that starts with a letter", scanner->at);
    }
}

/* The token that follows a backtick. */
static void bfc_falsish_skip_alternate(bfc_falsish_scanner *scanner) {
    if (bfc_is_digit(bfc_falsish_peek(scanner, 0))) {
        bfc_falsish_skip_digits(scanner);
        if (bfc_is_digit(bfc_falsish_peek(scanner, 1)) && bfc_falsish_accept(scanner, '.')) {
            bfc_falsish_skip_digits(scanner);
        }
    } else if (bfc_falsish_accept(scanner, '"')) {
        bfc_falsish_skip_past(scanner, '"', "unclosed string");
    } else if (scanner->next < scanner->end) {
        scanner->next++;
    }
}

/* Steps over one token, a bracket being one, and gives its first character. */
static bfc_int bfc_falsish_skip_token(bfc_falsish_scanner *scanner) {
    bfc_int start = scanner->next++, first = bfc_code_at(scanner->text, start);
    if (first == '"') bfc_falsish_skip_past(scanner, '"', "unclosed string");
    if (first == '{') bfc_falsish_skip_past(scanner, '}', "unclosed comment");
    if (first == '\'' && scanner->next++ == scanner->end) {
        bfc_fail("unclosed character", scanner->at);
    }
    if (first == '<') bfc_falsish_skip_name(scanner);
    if (first == '`') bfc_falsish_skip_alternate(scanner);
    if (bfc_is_digit(first)) {
        bfc_falsish_skip_digits(scanner);
        bfc_release(
            bfc_falsish_parse_integer(scanner->text, start, scanner->next, false, scanner->at));
    }
    return first;
}

/* Steps over one token, a whole lambda being one, and gives its first character. */
static bfc_int bfc_falsish_skip(bfc_falsish_scanner *scanner) {
    bfc_int first = bfc_falsish_skip_token(scanner);
    for (bfc_int open = first == '['; open > 0;) {
        if (scanner->next == scanner->end) bfc_fail("unclosed lambda", scanner->at);
        bfc_int inner = bfc_falsish_skip_token(scanner);
        open += (inner == '[') - (inner == ']');
    }
    return first;
}
