/* Prints the core's multiply-add peak in flops per second, for floats and then for doubles, with
 * the widest vectors that the compiler's flags allow. */
#include <stdio.h>
#include <time.h>

#if defined(__AVX512F__)
enum { BYTES = 64 };
#elif defined(__AVX2__)
enum { BYTES = 32 };
#else
enum { BYTES = 16 };
#endif

/* Enough independent chains to fill two pipes that take up to six cycles. */
enum { CHAINS = 12, ROUNDS = 20000000, TRIALS = 9 };

typedef double Vector __attribute__((vector_size(BYTES)));

static volatile double opaque = 0.5;

static double now(void) {
    struct timespec time;
    (void)timespec_get(&time, TIME_UTC);
    return (double)time.tv_sec + 1e-9 * (double)time.tv_nsec;
}

static double seconds_of_trial(void) {
    const Vector factor = opaque - (Vector){0}, term = opaque - (Vector){0};
    Vector chains[CHAINS];
    for (int c = 0; c < CHAINS; c++)
        chains[c] = (opaque + c) - (Vector){0};
    const double start = now();
    for (int round = 0; round < ROUNDS; round++) {
#pragma GCC unroll 12
        for (int c = 0; c < CHAINS; c++)
            chains[c] = chains[c] * factor + term;
    }
    for (int c = 0; c < CHAINS; c++)
        for (size_t lane = 0; lane < BYTES / sizeof(double); lane++)
            opaque = chains[c][lane] / 2;
    return now() - start;
}

int main(void) {
    double best = seconds_of_trial();
    for (int trial = 1; trial < TRIALS; trial++) {
        const double seconds = seconds_of_trial();
        best = seconds < best ? seconds : best;
    }
    const double bytes_per_second = (double)ROUNDS * CHAINS * BYTES / best;
    /* An instruction takes as long on floats as on doubles. */
    printf("%g %g\n", 2 * bytes_per_second / sizeof(float), 2 * bytes_per_second / sizeof(double));
    return 0;
}
