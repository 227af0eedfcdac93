#include "ensemble/precision.h"

#include <math.h>

#include "ensemble/statistics.h"

/* Fewer samples than the first count say too little about a skewed error's spread. */
enum { FIRST_COUNT = 64, COUNT_STEP = 16 };
/* The least growth bounds the number of looks; the most guards against a poor early estimate. */
static const double LEAST_GROWTH = 1.05, MOST_GROWTH = 4;

double precision_reached(const Tally *tally, size_t count) {
    const Column *errors = tally_column(tally, "error_l2");
    double worst = 0;
    for (int row = 0; row < errors->width; row++) {
        const Estimate mse = statistics_mean_square(
            (Series){tally->records + errors->offset + row, count, tally->record_width});
        const double half_width = (mse.upper - mse.lower) / 2;
        if (!isfinite(half_width))
            return INFINITY;
        if (half_width > 0)
            worst = fmax(worst, half_width / mse.value);
    }
    return worst;
}

static bool has_first(const Tally *tally, uint64_t first, uint64_t count) {
    return tally->count >= count && tally->ids[count - 1] == first + (count - 1);
}

/* An interval narrows as the root of the count. */
static uint64_t next_count(uint64_t count, double excess) {
    const double growth = fmin(fmax(excess * excess, LEAST_GROWTH), MOST_GROWTH);
    return (uint64_t)ceil((double)count * growth / COUNT_STEP) * COUNT_STEP;
}

uint64_t precision_goal(const Tally *tally, IdRange allowed, double target) {
    uint64_t count = target > 0 ? FIRST_COUNT : allowed.count;
    while (count < allowed.count && has_first(tally, allowed.first, count)) {
        const double reached = precision_reached(tally, count);
        if (reached <= target)
            break;
        count = next_count(count, reached / target);
    }
    return count < allowed.count ? count : allowed.count;
}
