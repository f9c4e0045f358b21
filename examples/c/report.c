/* Calls stats.fs:
 *
 *   bfc build stats.fs --export percent --export count-calls --export mean -o libstats.a
 *   cc report.c libstats.a -lm -o report */
#include <inttypes.h>
#include <stdio.h>

#include "stats.h"

int main(void) {
    const int64_t scores[] = {3, 8, 10};
    int64_t share, calls;
    double mean;
    if (stats_init() != 0 || stats_mean((intptr_t)scores, 3, &mean) != 0) {
        fprintf(stderr, "%s\n", stats_error());
        return 1;
    }
    printf("mean %g\n", mean);
    for (int64_t whole = 12; whole >= 0; whole -= 12) {
        if (stats_percent(scores[0], whole, &share) == 0) {
            printf("%" PRId64 "%%\n", share);
        } else {
            printf("%s\n", stats_error());
        }
    }
    if (stats_count_calls(&calls) == 0) printf("%" PRId64 " calls\n", calls);
    return 0;
}
