/* The printed text of $0M values, and input and output. */
#pragma once
#include "som/order.h"
#include "stack/stack.h"
#include "value/utf8.h"

#include <stdio.h>
static bfc_sequence *bfc_som_append_double(bfc_sequence *text, double x, const char *at) {
    char written[32] = "nan";
    if (x == x) snprintf(written, sizeof written, "%g", x);
    return bfc_append_bytes(text, written, strlen(written), at);
}

/* Appends the text of anything but an array. */
static inline bfc_sequence *bfc_som_append_plain(bfc_sequence *text, bfc_value x, const char *at) {
    if (x.kind == BFC_INT) return bfc_append_decimal(text, x.as.integer, at);
    if (x.kind == BFC_CHAR) return bfc_append_code(text, x.as.integer, at);
    if (x.kind == BFC_FLOAT) return bfc_som_append_double(text, x.as.real, at);
    return bfc_join(text, x.as.sequence, at);
}

/* The next element of a walk that is no array. False at the end. */
static bool bfc_som_next_leaf(bfc_walk *walk, bfc_value *leaf) {
    while (walk->depth > 0) {
        struct bfc_cursor *here = &walk->levels[walk->depth - 1];
        if (here->next == bfc_length(here->array)) {
            walk->depth--;
        } else if ((*leaf = bfc_look(here->array, here->next++, &walk->window)).kind == BFC_ARRAY) {
            bfc_descend(walk, leaf->as.sequence, NULL);
        } else {
            return true;
        }
    }
    return false;
}

/* ( x -- string ) */
static bfc_sequence *bfc_som_to_string(bfc_value x, const char *at) {
    static bfc_walk walk;
    if (x.kind == BFC_STRING) return bfc_retain_sequence(x.as.sequence);
    if (x.kind != BFC_ARRAY) return bfc_som_append_plain(&bfc_empty, x, at);
    bfc_sequence *text = &bfc_empty;
    for (bfc_descend(&walk, x.as.sequence, NULL); bfc_som_next_leaf(&walk, &x);) {
        text = bfc_som_append_plain(text, x, at);
    }
    return text;
}

static inline bfc_sequence *bfc_som_int_to_string(bfc_int number, const char *at) {
    return bfc_append_decimal(&bfc_empty, number, at);
}

static void bfc_som_print_plain(bfc_value x) {
    if (x.kind == BFC_INT) {
        bfc_put_decimal(x.as.integer);
    } else if (x.kind == BFC_CHAR) {
        bfc_put_code(x.as.integer);
    } else if (x.kind == BFC_FLOAT) {
        bfc_sequence *text = bfc_som_append_double(&bfc_empty, x.as.real, NULL);
        bfc_put_string(text);
        bfc_release_sequence(text);
    } else {
        bfc_put_string(x.as.sequence);
    }
}

/* ( x -- ) */
static void bfc_som_print(bfc_value x) {
    static bfc_walk walk;
    if (x.kind != BFC_ARRAY) {
        bfc_som_print_plain(x);
        return;
    }
    for (bfc_descend(&walk, x.as.sequence, NULL); bfc_som_next_leaf(&walk, &x);) {
        bfc_som_print_plain(x);
    }
}

/* ( ... -- ) from the bottom up. */
static void bfc_som_print_stack(void) {
    for (bfc_value *item = bfc_floor; item < bfc_top; item++) bfc_som_print(*item);
    bfc_clear();
}

/* ( -- string ) */
static bfc_sequence *bfc_som_read_line(const char *at) {
    bool ended;
    return bfc_get_until('\n', &ended, at);
}

/* ( -- string ) */
static bfc_sequence *bfc_som_read_all(const char *at) {
    bool ended;
    return bfc_get_until(-1, &ended, at);
}
