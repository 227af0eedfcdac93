/* Arrays that change with the step but not with the sample, kept from one batch to the next. */
#ifndef ACNS_SCHEME_STEP_CACHE_H
#define ACNS_SCHEME_STEP_CACHE_H

#include <stdbool.h>
#include <stddef.h>

/* Steps beyond this much memory share one slot, and are computed again for each batch. */
enum { STEP_CACHE_BYTES = 32 << 20 };

typedef struct {
    size_t size;
    int slot_count;
    bool constant;
    int *held; /* the step in each slot, or 0 */
    double *values;
} StepCache;

StepCache step_cache_create(size_t size, int steps, bool changes_in_time);
void step_cache_destroy(StepCache *cache);

/* The array of step m. If *stale, it is zeroed and the caller fills it. */
double *step_cache_find(StepCache *cache, int m, bool *stale);

#endif
