/* The calls that are under way, which an error lists in a program built with -g or -O0. */
#pragma once
#include "memory.h"

static const char **bfc_call_sites;

static size_t bfc_call_count;

enum { BFC_LISTED_CALLS = 24 };

/* The innermost comes first. A recursion takes one line. */
BFC_COLD static void bfc_list_calls(const char *at) {
    char digits[BFC_DECIMAL_BYTES + 1] = "", *end = digits + BFC_DECIMAL_BYTES;
    size_t left = bfc_call_count;
    /* An error in a word of the library already has the position of its call. */
    if (left > 0 && strcmp(bfc_call_sites[left - 1], at) == 0) left--;
    for (int line = 0; left > 0 && line < BFC_LISTED_CALLS; line++) {
        const char *site = bfc_call_sites[left - 1];
        size_t before = left;
        while (left > 0 && bfc_call_sites[left - 1] == site) left--;
        bfc_report("  called from ");
        bfc_report(site);
        if (before - left > 1) {
            bfc_report(" (");
            bfc_report(bfc_format_decimal((int64_t)(before - left), end));
            bfc_report(" times)");
        }
        bfc_report("\n");
    }
    if (left == 0) return;
    bfc_report("  and from ");
    bfc_report(bfc_format_decimal((int64_t)left, end));
    bfc_report(" more\n");
}

static void bfc_begin_call(const char *at) {
    static size_t room;
    if (bfc_call_count == room) {
        room = 2 * room + 64;
        bfc_call_sites = bfc_reallocate(bfc_call_sites, room, sizeof *bfc_call_sites);
        bfc_report_calls = bfc_list_calls;
    }
    bfc_call_sites[bfc_call_count++] = at;
}

static inline void bfc_end_call(void) { bfc_call_count--; }
