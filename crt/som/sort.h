/* A stable merge sort by keys. Most comparisons need only a number drawn from each key. */
#pragma once
#include "som/order.h"

typedef struct {
    /* If two prefixes differ, they order their keys. */
    uint64_t prefix;
    uint32_t index;
    /* Whether the prefix is all of the key. */
    bool is_whole;
} bfc_sort_entry;

/* Prefixes serve only if all keys are integers, or all are strings. */
static bfc_sort_entry bfc_sort_entry_for(bfc_value key, int all_kinds, uint32_t index) {
    bfc_sort_entry entry = {0, index, false};
    if ((all_kinds & ~BFC_INTEGRAL) == 0) {
        entry.prefix = (uint64_t)key.as.integer ^ (uint64_t)1 << 63;
        entry.is_whole = true;
    } else if (all_kinds == BFC_STRING) {
        /* A byte for each code, where 0 is the end and 255 stands for all codes too large. */
        entry.is_whole = key.as.sequence->length <= 8;
        for (int i = 0; i < 8 && i < bfc_length(key.as.sequence); i++) {
            bfc_int code = bfc_code_at(key.as.sequence, i);
            entry.prefix |= (uint64_t)(code < 254 ? code + 1 : 255) << (56 - 8 * i);
            if (code >= 254) {
                entry.is_whole = false;
                break;
            }
        }
    }
    return entry;
}

static inline bool bfc_sorts_before(const bfc_sort_entry *a, const bfc_sort_entry *b,
                                    const bfc_sequence *keys) {
    if (a->prefix != b->prefix) return a->prefix < b->prefix;
    if (a->is_whole && b->is_whole) return false;
    return bfc_som_order(BFC_LEND_ELEMENT(keys, a->index), BFC_LEND_ELEMENT(keys, b->index)) < 0;
}

/* `spare` has room for half the entries. */
static void bfc_merge_sort(bfc_sort_entry *entries, size_t count, bfc_sort_entry *spare,
                           const bfc_sequence *keys) {
    if (count < 2) return;
    size_t half = count / 2, left = 0, right = half;
    bfc_merge_sort(entries, half, spare, keys);
    bfc_merge_sort(entries + half, count - half, spare, keys);
    memcpy(spare, entries, half * sizeof *spare);
    for (bfc_sort_entry *out = entries; left < half; out++) {
        bool right_first = right < count && bfc_sorts_before(&entries[right], &spare[left], keys);
        *out = *(right_first ? &entries[right] : &spare[left]);
        right += right_first;
        left += !right_first;
    }
}

/* ( seq keys -- seq ) */
static bfc_sequence *bfc_sort(const bfc_sequence *sequence, const bfc_sequence *keys) {
    uint32_t count = sequence->length;
    int all_kinds = 0;
    for (uint32_t i = 0; i < count; i++) all_kinds |= BFC_LEND_ELEMENT(keys, i).kind;
    bfc_sort_entry *entries = bfc_reallocate(NULL, count, sizeof *entries);
    for (uint32_t i = 0; i < count; i++) {
        entries[i] = bfc_sort_entry_for(BFC_LEND_ELEMENT(keys, i), all_kinds, i);
    }
    bfc_sort_entry *spare = bfc_reallocate(NULL, count / 2, sizeof *spare);
    bfc_merge_sort(entries, count, spare, keys);
    free(spare);

    bfc_sequence *sorted = bfc_new_sequence(sequence->layout, count);
    for (uint32_t i = 0; i < count; i++) {
        bfc_add_element(sorted, bfc_element(sequence, entries[i].index));
    }
    free(entries);
    return sorted;
}

static inline bfc_value bfc_som_sort(bfc_value x, const bfc_sequence *keys) {
    x.as.sequence = bfc_sort(x.as.sequence, keys);
    return x;
}
