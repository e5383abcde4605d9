/* Nanoseconds for an exponential variate from a running server, beside one made on the spot.
 *
 *     cc -O2 clients/c/benchmark.c -lcurl -lm -o build/benchmark && build/benchmark
 */
#define _XOPEN_SOURCE 700
#include "variated.h"

#define VALUES 20000000
#define ROUNDS 7
#define RECIPE "{\"distribution\": {\"name\": \"exponential\", \"mean\": 1}, \"seed\": 1}"

static const struct {
    const char *label;
    int block;
} ways[] = {
    {"-log(drand48())", 0},
    {"variated_next, block 4096", 4096},
    {"variated_next, block 32768", 32768},
    {"variated_next, block 262144", 262144},
};
enum { WAYS = sizeof ways / sizeof *ways };

static double seconds(clockid_t clock) {
    struct timespec now;
    clock_gettime(clock, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

static double mean(int block) {
    double sum = 0;
    if (block) {
        variated_options options = {.block = block};
        variated *source = variated_open(RECIPE, &options);
        for (int i = 0; i < VALUES; i++) sum += variated_next(source);
        variated_close(source);
    } else {
        for (int i = 0; i < VALUES; i++) sum += -log(drand48());
    }
    return sum / VALUES;
}

static int by_size(const void *a, const void *b) {
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

static double median_nanoseconds(double *times) {
    qsort(times, ROUNDS, sizeof *times, by_size);
    return 1e9 * times[ROUNDS / 2] / VALUES;
}

int main(void) {
    double elapsed[WAYS][ROUNDS], processor[WAYS][ROUNDS], means[WAYS];
    srand48(1);
    for (int round = 0; round < ROUNDS; round++) {
        for (int way = 0; way < WAYS; way++) {
            double start = seconds(CLOCK_MONOTONIC), used = seconds(CLOCK_PROCESS_CPUTIME_ID);
            means[way] = mean(ways[way].block);
            elapsed[way][round] = seconds(CLOCK_MONOTONIC) - start;
            processor[way][round] = seconds(CLOCK_PROCESS_CPUTIME_ID) - used;
        }
    }
    printf("%-28s %8s %8s %6s %8s\n", "ns a value", "elapsed", "own CPU", "ratio", "mean");
    for (int way = 0; way < WAYS; way++) {
        double time = median_nanoseconds(elapsed[way]);
        printf("%-28s %8.1f %8.1f %6.2f %8.4f\n", ways[way].label, time, median_nanoseconds(processor[way]),
               time / median_nanoseconds(elapsed[0]), means[way]);
    }
    return 0;
}
