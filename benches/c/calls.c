/* The twin of calls.fs. */
#include <stdio.h>

long step(long, long);

int main(void) {
    long state = 0;
    for (long round = 0; round < 300000000; round++) state = step(state, round);
    printf("%ld \n", state);
    return 0;
}
