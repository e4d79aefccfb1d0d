/* Clocks and medians for the benchmarks. */
#ifndef BENCH_TIMING_H
#define BENCH_TIMING_H

#include <stdlib.h>
#include <time.h>

enum {
    ROUNDS = 9
};

static inline double seconds_now(void) {
    struct timespec t;
    clock_gettime(CLOCK_MONOTONIC, &t);
    return (double)t.tv_sec + 1e-9 * (double)t.tv_nsec;
}

static inline double median_of_rounds(const double values[ROUNDS]) {
    for (int i = 0; i < ROUNDS; i++) {
        int below = 0;
        for (int j = 0; j < ROUNDS; j++)
            below += values[j] < values[i] || (values[j] == values[i] && j < i) ? 1 : 0;
        if (below == ROUNDS / 2)
            return values[i];
    }
    return values[0];
}

#endif
