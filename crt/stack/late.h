/* Variables that the program's text does not name, made while it runs. */
#pragma once
#include "value/compare.h"

typedef struct {
    bfc_sequence *name;
    bfc_value value;
    uint64_t key;
    /* The next older variable of its bucket. Such links count from 1, and 0 is none. */
    uint32_t older;
} bfc_late_variable;

/* A list, oldest first, with as many buckets as it has room. */
typedef struct {
    bfc_late_variable *variables;
    uint32_t *buckets;
    size_t count, capacity;
} bfc_late_variables;

#define BFC_HASHED_KEY (UINT64_C(1) << 63)

/* A short name of bytes is its own key, so that finding it touches less memory. */
static inline uint64_t bfc_name_key(const bfc_sequence *name) {
    uint64_t key = 1, all = 0;
    for (bfc_int i = 0; i < bfc_length(name); i++) {
        all |= (uint64_t)bfc_code_at(name, i);
        key = key * 257 + (uint64_t)bfc_code_at(name, i);
    }
    return name->length <= 7 && all < 256 ? key : key | BFC_HASHED_KEY;
}

static inline uint32_t *bfc_bucket(const bfc_late_variables *list, uint64_t key) {
    /* Numbered names differ by small steps, which one multiplication leaves in clusters. */
    uint64_t mixed = (key ^ key >> 29) * UINT64_C(0x9e3779b97f4a7c15);
    mixed = (mixed ^ mixed >> 32) * UINT64_C(0x9e3779b97f4a7c15);
    return &list->buckets[(mixed >> 32) * list->capacity >> 32];
}

static void bfc_link_late(bfc_late_variables *list, size_t index) {
    uint32_t *bucket = bfc_bucket(list, list->variables[index].key);
    list->variables[index].older = *bucket;
    *bucket = (uint32_t)index + 1;
}

static void bfc_grow_late(bfc_late_variables *list) {
    list->capacity = list->capacity ? 2 * list->capacity : 16;
    if (list->capacity > SIZE_MAX / 2 / sizeof *list->variables) bfc_fail_memory();
    list->variables =
        bfc_reallocate_dense(list->variables, list->capacity * sizeof *list->variables);
    free(list->buckets);
    list->buckets = bfc_allocate_zeroed(list->capacity, sizeof *list->buckets);
    for (size_t i = 0; i < list->count; i++) bfc_link_late(list, i);
}

/* The value of the variable of this name from index `first` on, made undefined if need be. */
static bfc_value *bfc_find_late(bfc_late_variables *list, size_t first, bfc_sequence *name) {
    if (list->count == list->capacity) bfc_grow_late(list);
    uint64_t key = bfc_name_key(name);
    for (size_t link = *bfc_bucket(list, key); link > first;) {
        bfc_late_variable *late = &list->variables[link - 1];
        if (late->key == key && (key < BFC_HASHED_KEY || bfc_strings_equal(late->name, name)))
            return &late->value;
        link = late->older;
    }
    list->variables[list->count] =
        (bfc_late_variable){bfc_retain_sequence(name), bfc_undefined(), key, 0};
    bfc_link_late(list, list->count);
    return &list->variables[list->count++].value;
}

/* Removes the newest. */
static void bfc_forget_late(bfc_late_variables *list) {
    bfc_late_variable *late = &list->variables[--list->count];
    *bfc_bucket(list, late->key) = late->older;
    bfc_release_sequence(late->name);
    bfc_release(late->value);
}
