/* What the C peers share: their conversation with the scoreboard, and the rk3cn scheme. */
#ifndef PEER_H
#define PEER_H

#include <complex.h>
#include <fftw3.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

/* (1 - h A/2) y' = (1 + h A/2) y + h (beta r + zeta r_before), with h = FRACTION dt. */
static const double FRACTION[3] = {8.0 / 15, 2.0 / 15, 1.0 / 3};
static const double BETA[3] = {1, 25.0 / 8, 9.0 / 4};
static const double ZETA[3] = {0, -17.0 / 8, -5.0 / 4};

static inline void fail(const char *message, const char *detail) {
    fprintf(stderr, "%s %s\n", message, detail);
    exit(1);
}

/* Returns zeroed doubles that start on a cache line. */
static inline double *doubles(size_t count) {
    size_t bytes = (count * sizeof(double) + 63) / 64 * 64;
    double *memory = aligned_alloc(64, bytes);
    if (!memory) fail("out of", "memory");
    return memset(memory, 0, bytes);
}

static inline double now(void) {
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return time.tv_sec + 1e-9 * time.tv_nsec;
}

/* Runs once and writes the answer. Then each line of input is a time to run for, and is answered by seconds per unit. */
static inline void serve(void (*run)(void), double units, const double *answer, size_t count, const char *path) {
    run();
    FILE *file = fopen(path, "wb");
    if (!file || fwrite(answer, sizeof *answer, count, file) != count || fclose(file)) fail("cannot write", path);
    puts("ready");
    double seconds;
    while (fflush(stdout) == 0 && scanf("%lf", &seconds) == 1) {
        double start = now(), elapsed;
        long runs = 0;
        do {
            run();
            runs++;
        } while ((elapsed = now() - start) < seconds);
        printf("%.9e\n", elapsed / (runs * units));
    }
}

#endif
