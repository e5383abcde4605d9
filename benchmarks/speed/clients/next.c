#define _XOPEN_SOURCE 700
#include "variated.h"

#define RECIPE "{\"distribution\": {\"name\": \"exponential\", \"mean\": 1}, \"seed\": 1}"
enum { VALUES = 100000000, ROUNDS = 5 };

static double nanoseconds(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return 1e9 * (double)now.tv_sec + (double)now.tv_nsec;
}

int main(void) {
    for (int round = 0; round < ROUNDS; round++) {
        double ours = 0, theirs = 0, start = nanoseconds();
        variated *source = variated_open(RECIPE, NULL);
        for (int i = 0; i < VALUES; i++) ours += variated_next(source);
        variated_close(source);
        double middle = nanoseconds();
        for (int i = 0; i < VALUES; i++) theirs += -log(drand48());
        printf("%f %f\n", (middle - start) / VALUES, (nanoseconds() - middle) / VALUES);
        if (fabs(ours / theirs - 1) > 0.01) return EXIT_FAILURE;
    }
    return 0;
}
