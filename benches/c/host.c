/* Calls the function WORD of words.fs, or of its twin, ROUNDS times. */
#include <inttypes.h>
#include <stdio.h>

#include "words.h"

int main(void) {
    uint64_t sum = 0;
    for (int64_t round = 1; round <= ROUNDS; round++) {
        int64_t result;
        if (WORD(round, round % 1024 + 1, &result) != 0) return 1;
        sum += result;
    }
    printf("%" PRIu64 "\n", sum);
    return 0;
}
