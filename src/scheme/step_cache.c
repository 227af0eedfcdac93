#include "scheme/step_cache.h"

#include <stdlib.h>
#include <string.h>

#include "base/memory.h"

StepCache step_cache_create(size_t size, int steps, bool changes_in_time) {
    const size_t affordable = 1 + STEP_CACHE_BYTES / ((size + 1) * sizeof(double));
    const int wanted = changes_in_time ? steps : 1;
    const int slots = (size_t)wanted < affordable ? wanted : (int)affordable;
    return (StepCache){size, slots, !changes_in_time, NEW(int, slots), NEW(double, slots *size)};
}

void step_cache_destroy(StepCache *cache) {
    free(cache->held);
    free(cache->values);
}

double *step_cache_find(StepCache *cache, int m, bool *stale) {
    const int step = cache->constant ? 1 : m;
    const int slot = (step < cache->slot_count ? step : cache->slot_count) - 1;
    double *values = cache->values + slot * cache->size;
    *stale = cache->held[slot] != step;
    cache->held[slot] = step;
    return *stale ? memset(values, 0, cache->size * sizeof *values) : values;
}
