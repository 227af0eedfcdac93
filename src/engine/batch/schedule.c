#include "engine/batch/schedule.h"

#include <math.h>
#include <stdlib.h>

#include "base/memory.h"
#include "engine/batch/pilot.h"

/* A study may hold this many factors, or as many as fit this memory, and two for each scheme. */
enum { STUDY_FACTORS = 12, STUDY_FACTOR_BYTES = 48 << 20 };

struct Schedule {
    Pattern *pattern;
    int count;
    int last_step[MAX_SPANS];
    Factor *factors[MAX_SPANS];
};

static double entries_of(const Pattern *pattern) {
    return (double)(pattern->lower_count + pattern->upper_count);
}

int schedule_most_factors(double entries, int scheme_total) {
    const double factors =
        fmax(STUDY_FACTORS, STUDY_FACTOR_BYTES / (sizeof(float) * (entries + 1)));
    return (int)fmin(fmax(factors / scheme_total, 2), MAX_SPANS);
}

/* What a factorization costs, in iterations of each of some hundreds of samples. The run's own
 * number of samples must not count: a sample's bits would depend on it. */
static double price_of_factor(const Pattern *pattern, const Discretization *d) {
    return 0.5 + entries_of(pattern) / d->size / 40;
}

static Status factor_spans(Schedule *schedule, const ScheduleTools *tools, const StepSystem *system,
                           const WindLog *log, bool *suits) {
    const Discretization *d = tools->scheme->discretization;
    schedule->count =
        wind_log_spans(log, price_of_factor(schedule->pattern, d),
                       schedule_most_factors(entries_of(schedule->pattern), tools->scheme_total),
                       schedule->last_step);
    double *wind = NEW(double, d->velocity_size);
    Status status = STATUS_OK;
    for (int i = 0; i < schedule->count && status == STATUS_OK; i++) {
        wind_log_mean(log, i > 0 ? schedule->last_step[i - 1] : 0, schedule->last_step[i], wind);
        schedule->factors[i] = factor_create(system, schedule->pattern, tools->family, wind);
        *suits = *suits && schedule->factors[i];
        status = watch_poll(tools->watch, 0);
    }
    free(wind);
    return status;
}

static Status fill(Schedule *schedule, const ScheduleTools *tools, const StepSystem *system,
                   bool *suits, Error *error) {
    const Scheme *scheme = tools->scheme;
    const Discretization *d = scheme->discretization;
    if (scheme->convection == CONVECTION_NONE) {
        schedule->count = 1;
        schedule->factors[0] = factor_create(system, schedule->pattern, tools->family, d->initial);
        *suits = schedule->factors[0] != NULL;
        return watch_poll(tools->watch, 0);
    }
    WindLog *log = wind_log_create(d->velocity_size, scheme->steps);
    Status status = pilot_run(tools, system, schedule->pattern, log, suits, error);
    if (status == STATUS_OK && (*suits || d->the_case->engine == ENGINE_BATCH))
        status = factor_spans(schedule, tools, system, log, suits);
    wind_log_destroy(log);
    return status;
}

Status schedule_create(const ScheduleTools *tools, Schedule **created, bool *suits, Error *error) {
    *created = NEW(Schedule, 1);
    (*created)->pattern = pattern_create(tools->scheme, tools->family->in_float[0]->panel_width);
    StepSystem *system = step_system_create(tools->scheme);
    const Status status = fill(*created, tools, system, suits, error);
    step_system_destroy(system);
    return status;
}

void schedule_destroy(Schedule *schedule) {
    if (!schedule)
        return;
    for (int i = 0; i < schedule->count; i++)
        factor_destroy(schedule->factors[i]);
    pattern_destroy(schedule->pattern);
    free(schedule);
}

const Factor *schedule_factor(const Schedule *schedule, int step) {
    int i = 0;
    while (i + 1 < schedule->count && step > schedule->last_step[i])
        i++;
    return schedule->factors[i];
}
