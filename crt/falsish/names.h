/* Falsish variables whose names are known only at run time. */
#pragma once
#include "stack/scope.h"
#include "value/shown.h"
#include "value/utf8.h"

/* The front end lists a to z, then A to Z, then the mark that `¶` sets, then the named variables.
 */
enum { BFC_FALSISH_LETTERS = 26, BFC_FALSISH_MARK = 52, BFC_FALSISH_FIRST_NAMED = 53 };

static bool bfc_falsish_spells(const bfc_sequence *name, const char *utf8) {
    for (bfc_int i = 0; i < bfc_length(name); i++) {
        char bytes[4];
        int count = bfc_encode(bfc_code_at(name, i), bytes);
        if (bytes[0] == '\0' || strncmp(utf8, bytes, (size_t)count) != 0) return false;
        utf8 += count;
    }
    return *utf8 == '\0';
}

static inline bool bfc_falsish_is_local(const bfc_sequence *name) {
    return name->length > 0 && bfc_code_at(name, 0) >= 'a' && bfc_code_at(name, 0) <= 'z';
}

/* The variable of this name if the program's source has one, or else NULL. It never moves. */
static bfc_value *bfc_falsish_find_listed(const bfc_sequence *name) {
    bfc_int letter = name->length == 1 ? bfc_code_at(name, 0) : 0;
    if (letter >= 'a' && letter <= 'z') return bfc_variables[letter - 'a'].value;
    if (letter >= 'A' && letter <= 'Z')
        return bfc_variables[BFC_FALSISH_LETTERS + letter - 'A'].value;
    for (size_t i = BFC_FALSISH_FIRST_NAMED; i < bfc_variable_count; i++) {
        if (bfc_falsish_spells(name, bfc_variables[i].name)) return bfc_variables[i].value;
    }
    return NULL;
}

/* The variable of this name. It holds BFC_UNDEFINED if it has not been created. */
static bfc_value *bfc_falsish_find(bfc_sequence *name) {
    static bfc_late_variables late_globals;
    bfc_value *listed = bfc_falsish_find_listed(name);
    if (listed) return listed;
    if (bfc_falsish_is_local(name)) return bfc_find_late(&bfc_late_locals, bfc_late_floor, name);
    return bfc_find_late(&late_globals, 0, name);
}

static bfc_value *bfc_falsish_find_defined(bfc_sequence *name, const char *at) {
    bfc_value *variable = bfc_falsish_find(name);
    if (variable->kind != BFC_UNDEFINED) return variable;
    bfc_fail_text("undefined variable", name, "", at);
}

/* ( name -- x ) */
static bfc_value bfc_falsish_fetch(bfc_sequence *name, const char *at) {
    return bfc_retain(*bfc_falsish_find_defined(name, at));
}

/* ( x name -- ) */
static void bfc_falsish_store(bfc_value x, bfc_sequence *name, const char *at) {
    bfc_set(bfc_falsish_find_defined(name, at), x);
}
