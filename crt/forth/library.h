/* What a library that is written in Forth adds to stack/library.h. */
#pragma once
#include "forth/foreign.h"
#include "forth/names.h"

static void bfc_forth_recover(void) {
    bfc_forth_start();
    bfc_forth_handlers = NULL;
    bfc_forth_calls = (bfc_forth_registers){0, 0, BFC_FORTH_FRAMES};
#if BFC_FORTH_ENGINE
    /* An error may have left strings that were being interpreted. */
    static bfc_int source_record;
    if (source_record == 0) source_record = bfc_fetch(BFC_FORTH_SOURCE_RECORD, NULL);
    bfc_store(source_record, BFC_FORTH_SOURCE_RECORD, NULL);
    bfc_forth_position = NULL;
#endif
}

/* In a library that interprets its top level, a word is found by its name when it is first called.
 */
typedef struct {
    const char *name;
    bfc_int xt;
} bfc_forth_export;

static bfc_forth_export *bfc_forth_exports;

BFC_COLD static bfc_int bfc_forth_newest_named(const char *name, const char *at) {
    bfc_int text = (intptr_t)name, size = (bfc_int)strlen(name);
    /* A header holds only the start of a long name. */
    if (size > BFC_FORTH_NAME_BYTES) size = BFC_FORTH_NAME_BYTES;
    for (bfc_int word = bfc_fetch(BFC_FORTH_LATEST, at); word != 0;
         word = bfc_fetch(word + BFC_FORTH_EARLIER_FIELD, at)) {
        bfc_int count = bfc_fetch_byte(word + BFC_FORTH_COUNT_FIELD, at);
        count &= BFC_FORTH_HIDDEN_FLAG | BFC_FORTH_NAME_BYTES;
        if (bfc_forth_same_name(word + BFC_FORTH_COUNT_FIELD + 1, count, text, size, at))
            return word;
    }
    bfc_forth_fail(text, size, BFC_FORTH_UNDEFINED, at);
}

static inline bfc_int bfc_forth_exported(bfc_int index, const char *at) {
    bfc_forth_export *word = &bfc_forth_exports[index];
    if (word->xt == 0) word->xt = bfc_forth_newest_named(word->name, at);
    return word->xt;
}
