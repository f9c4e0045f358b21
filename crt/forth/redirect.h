/* Sends what a Forth program prints to a file or to memory, and takes its keys from a file. */
#pragma once
#include "forth/files.h"

static struct {
    char *bytes;
    size_t size, room;
} bfc_forth_kept;

static bool bfc_forth_keep(const void *bytes, size_t count) {
    if (count == 0) return true;
    if (count > bfc_forth_kept.room - bfc_forth_kept.size) {
        size_t room = 2 * (bfc_forth_kept.size + count);
        char *larger = realloc(bfc_forth_kept.bytes, room);
        if (!larger) return false;
        bfc_forth_kept.bytes = larger;
        bfc_forth_kept.room = room;
    }
    memcpy(bfc_forth_kept.bytes + bfc_forth_kept.size, bytes, count);
    bfc_forth_kept.size += count;
    return true;
}

static bfc_int bfc_forth_kept_bytes(void) {
    if (bfc_diverted_output) bfc_flush();
    return (bfc_int)bfc_forth_kept.size;
}

/* Moves what was kept from `start` on into the program's memory. */
static void bfc_forth_take_kept(bfc_int start, bfc_int address, const char *at) {
    bfc_int count = bfc_forth_kept_bytes() - start;
    if (start < 0 || count <= 0) return;
    memcpy(bfc_forth_range(address, count, at), bfc_forth_kept.bytes + start, (size_t)count);
    bfc_forth_kept.size = (size_t)start;
}

static bfc_int bfc_forth_infile;

static bfc_int bfc_forth_outfile;

static bool bfc_forth_send_to_outfile(const void *bytes, size_t count) {
    return count == 0 || bfc_forth_send(bytes, count, bfc_forth_outfile);
}

/* The target is a fid, 0 for standard output, or -1 for memory. */
static void bfc_forth_divert(bfc_int target) {
    bfc_flush();
    bfc_forth_outfile = target;
    bfc_diverted_output = target < 0 ? bfc_forth_keep : target ? bfc_forth_send_to_outfile : NULL;
}

static bfc_int bfc_forth_key_from_infile(void) {
    return bfc_forth_key_file(bfc_forth_infile, NULL);
}

static void bfc_forth_divert_input(bfc_int fid) {
    bfc_forth_infile = fid;
    bfc_forth_diverted_key = fid ? bfc_forth_key_from_infile : NULL;
}
