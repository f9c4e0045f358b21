/* The values of the dynamic languages.
 *
 * A value is a tag and a word. Strings, arrays and the text of lambdas are all sequences, which are
 * shared freely and changed only by whoever holds the sole reference. Where the optimiser knows a
 * value's kind, it passes the bare word and none of this costs anything. */
#pragma once
#include "stack/integer.h"
#include "value/pool.h"

/* One bit each, so that a set of kinds is a mask. From BFC_STRING on they are sequences. */
enum {
    BFC_INT = 1,
    BFC_FLOAT = 2,
    BFC_CHAR = 4,
    BFC_UNDEFINED = 8,
    BFC_STRING = 16,
    BFC_ARRAY = 32,
    BFC_LAMBDA = 64
};

/* How a sequence holds its elements. A string has one of the first two. An array that has only
 * ever held characters, only integers or only floats holds them bare. */
typedef enum {
    BFC_BYTES,
    BFC_CODES,
    BFC_INTS,
    BFC_FLOATS,
    BFC_VALUES,
    /* The rest hold sequences that have no block of their own: see bfc_look. Pieces are the short
     * strings that a short text was split into. Nothing is ever added to those. */
    BFC_PIECES,
    /* Arrays of two integers, or of three. */
    BFC_PAIRS,
    BFC_TRIPLES
} bfc_layout;

typedef struct {
    /* After this header, unless the sequence is static or a view. */
    void *elements;
    uint32_t references;
    uint32_t length;
    /* 0 marks a static sequence, which is never changed or freed, whatever its count says. */
    uint32_t capacity;
    uint8_t layout;
    uint8_t size_class;
    /* Whether it is a bfc_view, as every large sequence is. */
    bool is_view;
} bfc_sequence;

#define BFC_STATIC(layout, length, elements) \
    { (void *)(elements), 1u << 31, length, 0, layout, 0, false }

static bfc_sequence bfc_empty = BFC_STATIC(BFC_BYTES, 0, "");

/* A lambda of the program's source. */
typedef struct {
    bfc_sequence text;
    bfc_int number;
} bfc_lambda;

typedef struct {
    int kind;
    union {
        bfc_int integer;
        double real;
        bfc_sequence *sequence;
    } as;
} bfc_value;

static inline bfc_value bfc_int_value(bfc_int n) { return (bfc_value){BFC_INT, {.integer = n}}; }

static inline bfc_value bfc_char_value(bfc_int c) { return (bfc_value){BFC_CHAR, {.integer = c}}; }

static inline bfc_value bfc_float_value(double x) { return (bfc_value){BFC_FLOAT, {.real = x}}; }

static inline bfc_value bfc_undefined(void) { return (bfc_value){BFC_UNDEFINED, {0}}; }

static inline bfc_value bfc_string_value(bfc_sequence *string) {
    return (bfc_value){BFC_STRING, {.sequence = string}};
}

static inline bfc_value bfc_array_value(bfc_sequence *array) {
    return (bfc_value){BFC_ARRAY, {.sequence = array}};
}

static inline bfc_value bfc_lambda_value(bfc_sequence *text) {
    return (bfc_value){BFC_LAMBDA, {.sequence = text}};
}

static inline bool bfc_is(bfc_value value, int kinds) { return (value.kind & kinds) != 0; }

static inline bool bfc_is_sequence(bfc_value value) { return value.kind >= BFC_STRING; }

/* Any number as a double. */
static inline double bfc_as_float(bfc_value number) {
    return number.kind == BFC_FLOAT ? number.as.real : (double)number.as.integer;
}

/* 0 for anything but a lambda of the program's source. */
static inline bfc_int bfc_lambda_number(bfc_value value) {
    if (value.kind != BFC_LAMBDA || value.as.sequence->capacity != 0) return 0;
    return ((bfc_lambda *)value.as.sequence)->number;
}

/* Whether the holder of a reference may change the sequence. */
static inline bool bfc_is_unique(const bfc_sequence *sequence) {
    return sequence->references == 1 && sequence->capacity != 0;
}

static inline size_t bfc_element_bytes(int layout) {
    static const unsigned char bytes[] = {1,
                                          4,
                                          sizeof(bfc_int),
                                          sizeof(double),
                                          sizeof(bfc_value),
                                          2,
                                          2 * sizeof(bfc_int),
                                          3 * sizeof(bfc_int)};
    return bytes[layout];
}

static inline bfc_sequence *bfc_retain_sequence(bfc_sequence *sequence) {
    sequence->references++;
    return sequence;
}

static inline bfc_value bfc_retain(bfc_value value) {
    if (bfc_is_sequence(value)) value.as.sequence->references++;
    return value;
}
