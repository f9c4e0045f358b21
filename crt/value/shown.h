/* Errors that show the text at fault. */
#pragma once
#include "value/sequence.h"
#include "value/utf8.h"

enum { BFC_SHOWN_CODES = 60 };

/* Ends the program with `message: text`, where the text stands between two `quote`s. */
BFC_COLD static _Noreturn void bfc_fail_text(const char *message, const bfc_sequence *text,
                                             const char *quote, const char *at) {
    char shown[4 * BFC_SHOWN_CODES + 8], *end = shown + strlen(strcpy(shown, quote));
    for (bfc_int i = 0; i < bfc_length(text) && i < BFC_SHOWN_CODES; i++) {
        bfc_int code = bfc_code_at(text, i);
        /* The message stays on its line, and does not steer the terminal. */
        if (code == '\n' || code == '\t') *end++ = '\\';
        end += bfc_encode(code == '\n' ? 'n' : code == '\t' ? 't' : code < ' ' ? '?' : code, end);
    }
    strcat(strcpy(end, quote), bfc_length(text) > BFC_SHOWN_CODES ? "..." : "");
    bfc_fail_with(message, shown, at);
}
