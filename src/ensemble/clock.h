/* Wall time. */
#ifndef ACNS_ENSEMBLE_CLOCK_H
#define ACNS_ENSEMBLE_CLOCK_H

#include <time.h>

/* Seconds since an arbitrary moment, which differs between nodes. */
static inline double clock_now(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

/* For less than a second. A signal cuts it short. */
static inline void clock_sleep(double seconds) {
    nanosleep(&(struct timespec){.tv_nsec = (long)(1e9 * seconds)}, NULL);
}

#endif
