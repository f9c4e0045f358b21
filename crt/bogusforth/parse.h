/* Parses a BogusForth file that is run by `(`, into a list of steps. */
#pragma once
#include "bogusforth/files.h"

/* Any other step is the command of that character. */
enum {
    BFC_BOGUS_NUMBER = 256,
    BFC_BOGUS_STRING,
    BFC_BOGUS_FETCH,
    BFC_BOGUS_STORE,
    BFC_BOGUS_FUNCTION,
    BFC_BOGUS_DEFINITION,
    BFC_BOGUS_CALL
};

typedef struct bfc_bogus_step {
    /* First, so that a function, whose value points here, leads back to its step. The text is the
     * step's source, and its count says how many values refer to it. */
    bfc_lambda source;
    int kind;
    /* A number, a variable, the index of a called definition, or how many steps a body has. */
    bfc_int operand;
    /* A string's bytes, or a definition's name. */
    bfc_sequence *string;
    /* Its position, ended by a NUL. */
    bfc_sequence *at;
} bfc_bogus_step;

typedef struct bfc_bogus_file {
    bfc_sequence *text;
    bfc_bogus_step *steps;
    bfc_int count;
    struct bfc_bogus_file *next;
} bfc_bogus_file;

typedef struct {
    bfc_bogus_file *file;
    size_t capacity;
    const bfc_sequence *name;
    bfc_int next, line, column;
    /* The indices of the open functions and definition, and of all the definitions. */
    bfc_sequence *open, *definitions;
    const char *at;
} bfc_bogus_parser;

/* The byte `ahead` places on, or -1. */
static int bfc_bogus_look(const bfc_bogus_parser *parser, bfc_int ahead) {
    const bfc_sequence *text = parser->file->text;
    return ahead < bfc_length(text) - parser->next ? bfc_bogus_bytes(text)[parser->next + ahead]
                                                   : -1;
}

static bool bfc_bogus_line_ends(const bfc_bogus_parser *parser, bfc_int ahead) {
    return bfc_bogus_look(parser, ahead) < 0 || bfc_ends_line(bfc_bogus_look(parser, ahead));
}

static void bfc_bogus_advance(bfc_bogus_parser *parser, bfc_int count) {
    for (; count > 0; count--, parser->next++) {
        int byte = bfc_bogus_look(parser, 0);
        parser->line += bfc_ends_line(byte);
        parser->column = bfc_ends_line(byte) ? 1 : parser->column + ((byte & 0xc0) != 0x80);
    }
}

/* Adds a step for the next `length` bytes, and passes them. */
static bfc_bogus_step *bfc_bogus_add_step(bfc_bogus_parser *parser, int kind, bfc_int length,
                                          bfc_int operand) {
    bfc_bogus_file *file = parser->file;
    if ((size_t)file->count == parser->capacity) {
        parser->capacity = 2 * parser->capacity + 16;
        file->steps = bfc_reallocate(file->steps, parser->capacity, sizeof *file->steps);
    }
    const char *at = parser->at;
    bfc_sequence *position = bfc_append_code(bfc_join(&bfc_empty, parser->name, at), ':', at);
    position = bfc_append_code(bfc_append_decimal(position, parser->line, at), ':', at);
    position = bfc_append_code(bfc_append_decimal(position, parser->column, at), '\0', at);
    bfc_sequence source = {
        bfc_address(file->text, (size_t)parser->next), 1, (uint32_t)length, 0, BFC_BYTES, 0, false};
    file->steps[file->count] = (bfc_bogus_step){{source, 0}, kind, operand, &bfc_empty, position};
    bfc_bogus_advance(parser, length);
    return &file->steps[file->count++];
}

static _Noreturn void bfc_bogus_syntax_error(bfc_bogus_parser *parser, const char *message) {
    bfc_fail(message, bfc_bogus_add_step(parser, 0, 0, 0)->at->elements);
}

static bool bfc_bogus_is_letter(int byte) { return (byte | 0x20) >= 'a' && (byte | 0x20) <= 'z'; }

/* Where the letters and digits that start `ahead` places on end. */
static bfc_int bfc_bogus_word_end(const bfc_bogus_parser *parser, bfc_int ahead) {
    while (bfc_bogus_is_letter(bfc_bogus_look(parser, ahead)) ||
           bfc_is_digit(bfc_bogus_look(parser, ahead))) {
        ahead++;
    }
    return ahead;
}

/* Likewise for spaces, tabs and no-break spaces. */
static bfc_int bfc_bogus_blanks_end(const bfc_bogus_parser *parser, bfc_int ahead) {
    for (;; ahead++) {
        int byte = bfc_bogus_look(parser, ahead);
        bool starts_no_break = byte == 0xc2 && bfc_bogus_look(parser, ahead + 1) == 0xa0;
        if (byte != ' ' && byte != '\t' && byte != 0xa0 && !starts_no_break) return ahead;
    }
}

/* How far on the next `byte` is, or else the end of the file. */
static bfc_int bfc_bogus_distance_to(const bfc_bogus_parser *parser, int byte) {
    bfc_int ahead = 0;
    while (bfc_bogus_look(parser, ahead) != byte && bfc_bogus_look(parser, ahead) >= 0) ahead++;
    return ahead;
}

static void bfc_bogus_open_body(bfc_bogus_parser *parser, int kind, bfc_int length) {
    parser->open = bfc_append_int(parser->open, parser->file->count, parser->at);
    bfc_bogus_add_step(parser, kind, length, 0);
}

/* The innermost open function or definition, if it is of this kind. */
static bfc_bogus_step *bfc_bogus_innermost(const bfc_bogus_parser *parser, int kind) {
    if (parser->open->length == 0) return NULL;
    bfc_bogus_step *step =
        &parser->file->steps[bfc_int_at(parser->open, bfc_length(parser->open) - 1)];
    return step->kind == kind ? step : NULL;
}

/* Ends the innermost body with the next `length` bytes, if it is of this kind. */
static bool bfc_bogus_close_body(bfc_bogus_parser *parser, int kind, bfc_int length) {
    bfc_bogus_step *step = bfc_bogus_innermost(parser, kind);
    if (!step) return false;
    parser->open->length--;
    bfc_bogus_advance(parser, length);
    step->operand = parser->file->count - 1 - (bfc_int)(step - parser->file->steps);
    step->source.text.length = (uint32_t)(bfc_address(parser->file->text, (size_t)parser->next) -
                                          (char *)step->source.text.elements);
    return true;
}

/* Reads `def` and a name, if the line starts with them. */
static void bfc_bogus_parse_definition(bfc_bogus_parser *parser) {
    bfc_int keyword = bfc_bogus_blanks_end(parser, 0);
    for (int i = 0; i < 3; i++) {
        if (bfc_bogus_look(parser, keyword + i) != "def"[i]) return;
    }
    bfc_int start = bfc_bogus_blanks_end(parser, keyword + 3),
            end = bfc_bogus_word_end(parser, start);
    bool ends_well = bfc_bogus_blanks_end(parser, end) > end || bfc_bogus_line_ends(parser, end);
    bool is_name = end - start >= 2 && bfc_bogus_is_letter(bfc_bogus_look(parser, start));
    if (start == keyword + 3 || !is_name || !ends_well) return;
    bfc_sequence *name =
        bfc_copy_part(parser->file->text, (size_t)(parser->next + start), (size_t)(end - start));
    parser->definitions = bfc_append_int(parser->definitions, parser->file->count, parser->at);
    bfc_bogus_open_body(parser, BFC_BOGUS_DEFINITION, end);
    parser->file->steps[parser->file->count - 1].string = name;
}

/* Reads a defined name, if one comes next. */
static bool bfc_bogus_parse_call(bfc_bogus_parser *parser) {
    for (bfc_int i = bfc_length(parser->definitions); i-- > 0;) {
        bfc_int index = bfc_int_at(parser->definitions, i),
                length = bfc_length(parser->file->steps[index].string);
        bool is_whole = bfc_bogus_look(parser, length - 1) >= 0 &&
                        memcmp(bfc_address(parser->file->text, (size_t)parser->next),
                               parser->file->steps[index].string->elements, (size_t)length) == 0;
        if (is_whole && bfc_bogus_word_end(parser, length) == length) {
            bfc_bogus_add_step(parser, BFC_BOGUS_CALL, length, index - parser->file->count);
            return true;
        }
    }
    return false;
}

static void bfc_bogus_parse_string(bfc_bogus_parser *parser) {
    bfc_sequence *string = &bfc_empty;
    bfc_int length = 1;
    for (int byte; (byte = bfc_bogus_look(parser, length++)) != '"';) {
        if (byte < 0) bfc_bogus_syntax_error(parser, "unclosed string");
        int next = byte == '\\' ? bfc_bogus_look(parser, length) : 0;
        if (next == '"' || next == '\\' || next == 'n' || next == 't') {
            byte = next == 'n' ? '\n' : next == 't' ? '\t' : next;
            length++;
        }
        string = bfc_append_code(string, byte, parser->at);
    }
    bfc_bogus_add_step(parser, BFC_BOGUS_STRING, length, 0)->string = string;
}

static void bfc_bogus_parse_token(bfc_bogus_parser *parser) {
    int byte = bfc_bogus_look(parser, 0), second = bfc_bogus_look(parser, 1);
    const bfc_sequence *text = parser->file->text;
    if (bfc_is_space(byte) || byte == 0xa0 || (byte == 0xc2 && second == 0xa0)) {
        bfc_bogus_advance(parser, 1);
    } else if (bfc_is_digit(byte)) {
        bfc_bogus_add_step(parser, BFC_BOGUS_NUMBER,
                           bfc_skip_digits(text, parser->next) - parser->next,
                           bfc_bogus_digits(text, parser->next));
    } else if (byte == '"') {
        bfc_bogus_parse_string(parser);
    } else if (byte == '{') {
        bfc_int length = bfc_bogus_distance_to(parser, '}');
        if (bfc_bogus_look(parser, length) < 0) bfc_bogus_syntax_error(parser, "unclosed comment");
        bfc_bogus_advance(parser, length + 1);
    } else if (byte == '`') {
        if (second < 0) bfc_bogus_syntax_error(parser, "expected a character");
        bfc_bogus_add_step(parser, BFC_BOGUS_NUMBER, 2, second);
    } else if (byte == '[') {
        bfc_bogus_open_body(parser, BFC_BOGUS_FUNCTION, 1);
    } else if ((byte == ']' && bfc_bogus_close_body(parser, BFC_BOGUS_FUNCTION, 1)) ||
               bfc_bogus_parse_call(parser)) {
        return;
    } else if (bfc_bogus_is_letter(byte) && (second == '!' || second == ':')) {
        bfc_bogus_add_step(parser, second == '!' ? BFC_BOGUS_STORE : BFC_BOGUS_FETCH, 2,
                           byte >= 'a' ? byte - 'a' : byte - 'A' + 26);
    } else if (byte == 't') {
        while (!bfc_bogus_line_ends(parser, 0)) bfc_bogus_advance(parser, 1);
    } else if (byte > ' ' && byte <= '~' && !(byte >= 'A' && byte <= 'Z')) {
        bfc_bogus_add_step(parser, byte, 1, 0);
    } else {
        bfc_bogus_syntax_error(parser, "undefined command");
    }
}

static bfc_bogus_file *bfc_bogus_parse(const bfc_sequence *name, const char *at) {
    bfc_bogus_file *file = bfc_allocate_zeroed(1, sizeof *file);
    file->text = bfc_bogus_read_source(name, at);
    bfc_bogus_parser parser = {file, 0, name, 0, 1, 1, &bfc_empty, &bfc_empty, at};
    while (bfc_bogus_look(&parser, 0) >= 0) {
        bfc_bogus_parse_definition(&parser);
        while (bfc_bogus_look(&parser, 0) >= 0 &&
               (!bfc_bogus_line_ends(&parser, 0) ||
                bfc_bogus_innermost(&parser, BFC_BOGUS_FUNCTION))) {
            bfc_bogus_parse_token(&parser);
        }
        bfc_bogus_close_body(&parser, BFC_BOGUS_DEFINITION, 0);
        bfc_bogus_advance(&parser, bfc_bogus_look(&parser, 0) >= 0);
    }
    const bfc_bogus_step *unclosed = bfc_bogus_innermost(&parser, BFC_BOGUS_FUNCTION);
    if (unclosed) bfc_fail("unclosed function", unclosed->at->elements);
    bfc_release_sequence(parser.open);
    bfc_release_sequence(parser.definitions);
    return file;
}
