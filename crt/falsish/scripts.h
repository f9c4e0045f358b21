/* Keeps the steps of each text that has been run, for as long as the program holds that text.
 *
 * A text is known by its address. The table holds a reference, so the text cannot change. */
#pragma once
#include "falsish/parse.h"
#include "falsish/text.h"

typedef struct bfc_script {
    bfc_sequence *text;
    struct bfc_script *next;
    bfc_step steps[];
} bfc_script;

static struct {
    bfc_script **buckets;
    /* `length` is that of all the texts. The dead ones go when it passes `limit`. */
    size_t bucket_count, count, length, limit;
} bfc_scripts;

static inline bfc_script **bfc_script_bucket(const bfc_sequence *text) {
    uint64_t hash = (uint64_t)(uintptr_t)text * UINT64_C(0x9e3779b97f4a7c15);
    return &bfc_scripts.buckets[(hash >> 32) & (bfc_scripts.bucket_count - 1)];
}

static void bfc_keep_script(bfc_script *script) {
    script->next = *bfc_script_bucket(script->text);
    *bfc_script_bucket(script->text) = script;
    bfc_scripts.count++;
    bfc_scripts.length += script->text->length;
}

static void bfc_free_script(bfc_script *script) {
    for (bfc_step *step = script->steps; step->kind != BFC_STEP_END; step++)
        bfc_release(step->operand);
    bfc_release_sequence(script->text);
    free(script);
}

/* Drops the texts that only the table holds, and makes room for as many more as are left. */
static void bfc_sweep_scripts(void) {
    bfc_script *living = NULL;
    size_t count = 0;
    for (size_t i = 0; i < bfc_scripts.bucket_count; i++) {
        for (bfc_script *script = bfc_scripts.buckets[i], *next; script; script = next) {
            next = script->next;
            if (bfc_is_unique(script->text)) {
                bfc_free_script(script);
            } else {
                script->next = living;
                living = script;
                count++;
            }
        }
    }
    free(bfc_scripts.buckets);
    for (bfc_scripts.bucket_count = 64; bfc_scripts.bucket_count < 2 * count;)
        bfc_scripts.bucket_count *= 2;
    bfc_scripts.buckets =
        bfc_allocate_zeroed(bfc_scripts.bucket_count, sizeof *bfc_scripts.buckets);
    bfc_scripts.count = bfc_scripts.length = 0;
    for (bfc_script *next; living; living = next) {
        next = living->next;
        bfc_keep_script(living);
    }
    bfc_scripts.limit = 2 * bfc_scripts.length + 4096;
}

BFC_NOINLINE static const bfc_step *bfc_new_script(bfc_value lambda, const char *at) {
    bfc_falsish_parse(bfc_falsish_expect_lambda(lambda, at), at);
    if (bfc_scripts.count >= bfc_scripts.bucket_count || bfc_scripts.length > bfc_scripts.limit)
        bfc_sweep_scripts();
    size_t bytes = bfc_parsed.count * sizeof(bfc_step);
    bfc_script *script = bfc_reallocate(NULL, sizeof *script + bytes, 1);
    script->text = bfc_retain_sequence(lambda.as.sequence);
    memcpy(script->steps, bfc_parsed.steps, bytes);
    bfc_keep_script(script);
    return script->steps;
}

/* The steps of a value that must be a lambda. They last while the caller holds it. */
static inline const bfc_step *bfc_steps_of(bfc_value lambda, const char *at) {
    if (bfc_falsish_is_text(lambda) && bfc_scripts.count > 0) {
        for (bfc_script *script = *bfc_script_bucket(lambda.as.sequence); script;
             script = script->next) {
            if (script->text == lambda.as.sequence) return script->steps;
        }
    }
    return bfc_new_script(lambda, at);
}
