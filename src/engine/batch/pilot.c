#include "engine/batch/pilot.h"

#include <stdlib.h>

#include "base/memory.h"
#include "engine/batch/handover.h"
#include "noise/noise.h"

enum { LANES = NARROWEST_LANES, PAIRS = LANES / 2 };

/* A new factor costs about as much as this many solves of the pilot. */
enum { SOLVES_PER_FACTOR = 60 };
/* After this many steps in a row with most lanes failing, the rest are taken to fail too. */
enum { HOPELESS_STREAK = 3 };

/* A step that is handed over costs the failed iteration and a new factor: up to two of the PETSc
 * engine's own steps. */
static const double BEARABLE_FAILURES = 0.35;
/* While G's gain is below this, a rough pass does for all but one step in EXACT_EVERY. */
static const double EASY_GAIN = 0.1;
enum { EXACT_EVERY = 8 };

typedef struct {
    const ScheduleTools *tools;
    const StepSystem *system;
    const Pattern *pattern;
    Factor *factor;
    int fresh_solves; /* of the factor's first step; 0 before it */
    int extra_solves; /* since then */
    double *state, *spare, *increments;
    PathMemory memory;
    int failures, streak;
    bool easy, stuck;
} Pilot;

static void refactor(Pilot *pilot) {
    const size_t size = pilot->tools->scheme->discretization->velocity_size;
    double *mean = NEW(double, size);
    for (size_t i = 0; i < size * LANES; i++)
        mean[i / LANES] += pilot->state[i] / LANES;
    factor_destroy(pilot->factor);
    pilot->factor = factor_create(pilot->system, pilot->pattern, pilot->tools->family, mean);
    pilot->fresh_solves = pilot->extra_solves = 0;
    pilot->stuck = !pilot->factor;
    free(mean);
}

static Status draw_step(Pilot *pilot, int m, Error *error) {
    static const uint64_t samples[PAIRS] = {0, 1, 2, 3};
    const Scheme *scheme = pilot->tools->scheme;
    const Case *the_case = scheme->discretization->the_case;
    noise_draw(the_case, m, scheme->steps, samples, PAIRS, LANES, pilot->increments);
    for (size_t row = 0; row < 2 * (size_t)noise_mode_count(the_case); row++)
        for (int l = 0; l < PAIRS; l++)
            pilot->increments[row * LANES + PAIRS + l] = -pilot->increments[row * LANES + l];
    forcing_add_noise(pilot->tools->forcing, pilot->increments);
    return forcing_advance(pilot->tools->forcing, error);
}

/* Gives the new state, and counts the lanes that failed. */
static double *attempt(Pilot *pilot, const Step *step, bool rough, Outcome *outcome, int *failed) {
    const Scheme *scheme = pilot->tools->scheme;
    const Problem problem = {scheme, pilot->factor, step, &pilot->memory, rough};
    refinement_forget_guess(pilot->tools->refinement, LANES);
    double *next =
        refinement_solve(pilot->tools->refinement, &problem, pilot->state, pilot->spare, outcome);
    *failed = 0;
    for (int l = 0; l < LANES; l++)
        *failed += outcome->failed[l];
    return next;
}

/* A lane that has failed goes on from another's state, or else from the PETSc engine's. */
static void mend_lanes(Pilot *pilot, const Step *step, const Outcome *outcome, double *next) {
    const Discretization *d = pilot->tools->scheme->discretization;
    int good = 0;
    while (good < LANES - 1 && outcome->failed[good])
        good++;
    Error ignored;
    if (outcome->failed[good])
        pilot->stuck = hand_over(pilot->tools->petsc, d, step, good, pilot->state, next,
                                 &ignored) != STATUS_OK;
    for (int l = 0; l < LANES; l++)
        for (size_t i = 0; i < (size_t)d->size && outcome->failed[l]; i++)
            next[i * LANES + l] = next[i * LANES + good];
}

static void take_step(Pilot *pilot, WindLog *log) {
    const Step *step = forcing_step(pilot->tools->forcing, pilot->state);
    const bool wind_is_new = pilot->tools->scheme->convection == CONVECTION_IMPLICIT;
    if (!wind_is_new || !pilot->factor)
        wind_log_add(log, pilot->state, LANES);
    if (!pilot->factor)
        return;
    Outcome outcome;
    int failed;
    const bool rough = pilot->easy && step->number % EXACT_EVERY != 0;
    double *next = attempt(pilot, step, rough, &outcome, &failed);
    if (failed > 0)
        mend_lanes(pilot, step, &outcome, next);
    if (next == pilot->spare && !pilot->stuck) {
        pilot->spare = pilot->state;
        pilot->state = next;
    }
    if (wind_is_new)
        wind_log_add(log, pilot->state, LANES);
    if (!rough) {
        wind_log_add_gain(log, pilot->factor->wind, outcome.gain);
        pilot->easy = failed == 0 && outcome.gain < EASY_GAIN && step->number > 1;
    }

    pilot->failures += failed;
    pilot->streak = failed > PAIRS ? pilot->streak + 1 : 0;
    if (pilot->fresh_solves == 0)
        pilot->fresh_solves = outcome.solves;
    if (!pilot->easy && outcome.solves > pilot->fresh_solves)
        pilot->extra_solves += outcome.solves - pilot->fresh_solves;
    if (!pilot->stuck && (failed > 0 || pilot->extra_solves > SOLVES_PER_FACTOR))
        refactor(pilot);
}

static Status take_steps(Pilot *pilot, WindLog *log, bool *suits, Error *error) {
    const int steps = pilot->tools->scheme->steps;
    *suits = true;
    refactor(pilot);
    for (int m = 1; m <= steps && *suits; m++) {
        TRY(watch_poll(pilot->tools->watch, 0));
        TRY(draw_step(pilot, m, error));
        take_step(pilot, log);
        const double expected = pilot->streak >= HOPELESS_STREAK ? steps - m : 0;
        *suits = !pilot->stuck &&
                 (double)pilot->failures / LANES + expected <= BEARABLE_FAILURES * steps;
    }
    return STATUS_OK;
}

Status pilot_run(const ScheduleTools *tools, const StepSystem *system, const Pattern *pattern,
                 WindLog *log, bool *suits, Error *error) {
    const Discretization *d = tools->scheme->discretization;
    Pilot pilot = {
        .tools = tools,
        .system = system,
        .pattern = pattern,
        .state = NEW_ALIGNED(double, (size_t)d->size *LANES),
        .spare = NEW_ALIGNED(double, (size_t)d->size *LANES),
        .increments = NEW(double, 2 * (size_t)noise_mode_count(d->the_case) * LANES),
    };
    forcing_start(tools->forcing,
                  (Lanes){LANES, kernels_for(tools->family, LANES, true)->sum_modes}, LANES);
    scheme_start(tools->scheme, LANES, pilot.state);
    const Status status = take_steps(&pilot, log, suits, error);
    factor_destroy(pilot.factor);
    free(pilot.state);
    free(pilot.spare);
    free(pilot.increments);
    return status;
}
