/* Finds names in text and compares them, also to guess what an undefined one was meant to be. */
#pragma once
#include "forth/space.h"

static inline int bfc_forth_fold(int byte) { return byte + 32 * (byte >= 'A' && byte <= 'Z'); }

static bfc_int bfc_forth_same_name(bfc_int first, bfc_int first_count, bfc_int second,
                                   bfc_int second_count, const char *at) {
    const unsigned char *a = bfc_forth_range(first, first_count, at);
    const unsigned char *b = bfc_forth_range(second, second_count, at);
    size_t left = bfc_forth_count(first_count);
    if (left != bfc_forth_count(second_count)) return 0;
    for (; left > 0; left--, a++, b++) {
        if (*a != *b && bfc_forth_fold(*a) != bfc_forth_fold(*b)) break;
    }
    return bfc_flag(left == 0);
}

/* Below 65536, and the same for names that differ only in case. */
static inline bfc_int bfc_forth_hash(bfc_int address, bfc_int count, const char *at) {
    const unsigned char *bytes = bfc_forth_range(address, count, at);
    uint32_t hash = 0;
    for (; count > 0; count--) hash = hash * 37 + (*bytes++ | 32u);
    return (uint32_t)(hash * 0x9e3779b1u) >> 16;
}

/* Finds a name among the words of one bucket, or gives 0. A negative list heeds case. */
static bfc_int bfc_forth_search(bfc_int address, bfc_int count, bfc_int word, bfc_int list,
                                const char *at) {
    for (; word != 0; word = bfc_fetch(word + BFC_FORTH_BUCKET_FIELD, at)) {
        bfc_int traits = bfc_fetch(bfc_add(word, BFC_FORTH_TRAITS_FIELD), at);
        bool is_member = bfc_fetch(word + BFC_FORTH_WORDLIST_FIELD, at) == list ||
                         (list == BFC_FORTH_ROOT_WORDLIST && traits & BFC_FORTH_IN_ROOT_TRAIT);
        if ((traits & 0xff) != count || !is_member) continue;
        bfc_int name = word + BFC_FORTH_COUNT_FIELD + 1;
        if (bfc_fetch_byte(name - 1, at) & BFC_FORTH_HIDDEN_FLAG) continue;
        if (count > BFC_FORTH_NAME_BYTES) name = word + BFC_FORTH_TRAITS_FIELD - ((count + 7) & -8);
        if (list < 0 ? bfc_forth_compare(address, count, name, count, at) == 0
                     : bfc_forth_same_name(address, count, name, count, at) != 0) {
            break;
        }
    }
    return word;
}

/* Takes digits for as long as one cell is sure to hold the number, and says how many. */
static void bfc_forth_accumulate(bfc_int number, bfc_int address, bfc_int count, bfc_int radix,
                                 bfc_int *result, bfc_int *taken, const char *at) {
    bfc_int next = 0;
    for (; next < count && (uint64_t)number >> 56 == 0 && radix >= 2 && radix <= 36; next++) {
        int byte = bfc_forth_fold((int)bfc_fetch_byte(bfc_add(address, next), at));
        int digit = byte >= 'a' ? byte - 'a' + 10 : byte >= '0' && byte <= '9' ? byte - '0' : 36;
        if (digit >= radix) break;
        number = number * radix + digit;
    }
    *result = number;
    *taken = next;
}

/* The first name in a string, or else an empty string at its end. */
static void bfc_forth_first_name(bfc_int address, bfc_int count, bfc_int *name, bfc_int *length,
                                 const char *at) {
    const unsigned char *bytes = bfc_forth_range(address, count, at);
    bfc_int start = 0;
    while (start < count && bytes[start] <= ' ') start++;
    bfc_int end = start;
    while (end < count && bytes[end] > ' ') end++;
    *name = address + start;
    *length = end - start;
}

/* How many bytes must be inserted, dropped, changed or swapped to make one name of the other. */
static int bfc_forth_distance(const char *a, const char *b) {
    int rows[BFC_FORTH_NAME_BYTES + 1][BFC_FORTH_NAME_BYTES + 1];
    int a_size = (int)strlen(a), b_size = (int)strlen(b);
    for (int i = 0; i <= a_size; i++) {
        for (int j = 0; j <= b_size; j++) {
            int best = i + j;
            if (i > 0 && j > 0) {
                best = rows[i - 1][j - 1] + (bfc_forth_fold(a[i - 1]) != bfc_forth_fold(b[j - 1]));
                if (rows[i - 1][j] < best) best = rows[i - 1][j] + 1;
                if (rows[i][j - 1] < best) best = rows[i][j - 1] + 1;
            }
            bool swapped = i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1];
            rows[i][j] = swapped && rows[i - 2][j - 2] < best ? rows[i - 2][j - 2] + 1 : best;
        }
    }
    return rows[a_size][b_size];
}

/* Adds the nearest word, if one is near, to the text of the exception. */
static void bfc_forth_suggest(char *name) {
    enum { MOST_WORDS = 100000 };
    char nearest[BFC_FORTH_NAME_BYTES + 1] = "", other[sizeof nearest];
    int size = (int)strlen(name), least = (size + 1) / 3, most_shared = -1;
    bfc_int word = size <= BFC_FORTH_NAME_BYTES ? bfc_fetch(BFC_FORTH_LATEST, NULL) : 0;
    for (int left = MOST_WORDS; left > 0 && bfc_forth_holds(word, BFC_FORTH_BODY); left--) {
        bfc_int count = bfc_fetch_byte(word + 8, NULL);
        bfc_forth_c_string(word + 9, count & BFC_FORTH_NAME_BYTES, other, sizeof other, NULL);
        int distance = count & BFC_FORTH_HIDDEN_FLAG ? 0 : bfc_forth_distance(name, other),
            shared = 0;
        while (name[shared] && name[shared] == other[shared]) shared++;
        if (distance > 0 && (distance < least || (distance == least && shared > most_shared))) {
            least = distance;
            most_shared = shared;
            strcpy(nearest, other);
        }
        word = bfc_forth_holds(word + BFC_FORTH_EARLIER_FIELD, 8)
                   ? bfc_fetch(word + BFC_FORTH_EARLIER_FIELD, NULL)
                   : 0;
    }
    if (nearest[0]) strcat(strcat(strcat(name, " (did you mean `"), nearest), "`?)");
}

/* The text that goes with a code, in a binary that has the text interpreter. */
static void bfc_forth_interpreter_message(bfc_int code) {
    if (code == -13 && bfc_forth_detail.code == code) bfc_forth_suggest(bfc_forth_detail.text);
    bfc_forth_registered_message(code);
}
