#include "study/study.h"

#include <inttypes.h>
#include <stdlib.h>

#include "base/memory.h"
#include "noise/noise.h"
#include "study/describe.h"
#include "study/observer.h"

struct Study {
    const Case *the_case;
    const Plan *plan;
    Solutions solutions;
    Comparison *comparisons[LIMIT_ROWS];
    bool in_lanes;
    Tally batch; /* of the running samples, so that a batch that breaks off leaves no trace */
};

/* Only at the final time and W = 0: enough to find a formula that is never finite. */
static Status check_exact_solution(const Case *the_case, const Space *space, Error *error) {
    for (int i = 0; i < 2 * space->node_count && the_case->exact[0]; i++) {
        const double *point = space->points[i / 2];
        const double at[VAR_COUNT] = {
            [VAR_X] = point[0], [VAR_Y] = point[1], [VAR_T] = the_case->final_time};
        double value;
        TRY(formula_finite_value(the_case->exact[i % 2], at, &value, error));
    }
    return STATUS_OK;
}

static Status add_rows(Study *study, Watch watch, Error *error) {
    TRY(engine_check_options(study->the_case, error));
    for (int r = 0; r < study->plan->row_count; r++) {
        const Row *row = &study->plan->rows[r];
        const Solution *scheme, *reference = NULL;
        TRY(watch_poll(watch, (double)r / study->plan->row_count));
        TRY(solutions_find(&study->solutions, row->scheme, row->noise_steps, &scheme, error));
        if (study->plan->reference != REFERENCE_EXACT)
            TRY(solutions_find(&study->solutions, row->reference, row->noise_steps, &reference,
                               error));
        study->comparisons[r] = comparison_create(scheme, reference);
        TRY(check_exact_solution(study->the_case, study->comparisons[r]->space, error));
    }
    return STATUS_OK;
}

Status study_create(const Case *the_case, const Mesh *mesh, const Plan *plan, Watch watch,
                    Study **created, Error *error) {
    Study *study = NEW(Study, 1);
    study->the_case = study->solutions.the_case = the_case;
    study->solutions.unrefined = mesh;
    study->plan = plan;
    const Status status = add_rows(study, watch, error);
    if (status != STATUS_OK)
        study_destroy(study);
    *created = status == STATUS_OK ? study : NULL;
    return status;
}

void study_destroy(Study *study) {
    if (!study)
        return;
    tally_destroy(&study->batch);
    for (int r = 0; r < study->plan->row_count; r++)
        comparison_destroy(study->comparisons[r]);
    solutions_destroy(&study->solutions);
    free(study);
}

void study_describe(const Study *study, Text *lines) {
    describe_solutions(&study->solutions, lines);
}

void study_notes(const Study *study, Text *lines) {
    describe_sinking_inflow(&study->solutions, lines);
}

Status study_prepare(Study *study, Watch watch, Error *error) {
    const Solutions *solutions = &study->solutions;
    const EngineKind wanted = study->the_case->engine;
    study->in_lanes = wanted != ENGINE_PETSC;
    for (int i = 0; i < solutions->track_count && study->in_lanes; i++) {
        bool suits;
        TRY(engine_use_batch(solutions->tracks[i].engine, solutions->count, watch, &suits, error));
        study->in_lanes = suits || wanted == ENGINE_BATCH;
    }
    for (int i = 0; i < solutions->track_count && !study->in_lanes; i++)
        engine_use_petsc(solutions->tracks[i].engine);
    study_start_tally(study, &study->batch);
    return STATUS_OK;
}

const char *study_engine(const Study *study) {
    return study->in_lanes ? "batch" : "petsc";
}

const char *study_kernel(const Study *study) {
    return study->in_lanes ? engine_kernel_name(study->the_case) : "none";
}

int study_batch_size(const Study *study) {
    return study->in_lanes ? engine_kernel_lanes(study->the_case) : 1;
}

void study_start_tally(const Study *study, Tally *tally) {
    observer_add_columns(study->the_case, study->plan, tally);
    for (int r = 0; r < study->plan->row_count; r++)
        observer_add_statistics(study->comparisons[r], r, tally);
}

void study_add_geometry(const Study *study, Tally *tally) {
    for (int r = 0; r < study->plan->row_count; r++)
        observer_add_geometry(study->comparisons[r], r, tally);
}

typedef struct {
    Watch watch;
    double fraction;
    int lanes, count, failed_lane;
    double *increments;
} Batch;

static Status poll_batch(void *context, double fraction) {
    const Batch *batch = context;
    (void)fraction;
    return watch_poll(batch->watch, batch->fraction);
}

/* The share of a batch's work that follows one noise path. */
static double share_of_work(const Solutions *solutions, int noise_steps) {
    double part = 0, whole = 0;
    for (int i = 0; i < solutions->count; i++) {
        const Track *track = solutions->all[i].track;
        const double work = (double)track->steps * track->discretization->size;
        whole += work;
        part += track->noise_steps == noise_steps ? work : 0;
    }
    return part / whole;
}

static Status observe_rows(Study *study, int m, int noise_steps, Batch *batch, Error *error) {
    for (int r = 0; r < study->plan->row_count; r++) {
        const Row *row = &study->plan->rows[r];
        const int stride = row->noise_steps / row->scheme.steps;
        if (row->noise_steps != noise_steps || m % stride != 0)
            continue;
        const Instant instant = {m / stride, batch->lanes, batch->count};
        TRY(observer_look(study->comparisons[r], r, instant, &study->batch, &batch->failed_lane,
                          error));
    }
    return STATUS_OK;
}

static Status follow_noise(Study *study, int noise_steps, Batch *batch, Error *error) {
    const double share = share_of_work(&study->solutions, noise_steps);
    TRY(observe_rows(study, 0, noise_steps, batch, error));
    for (int m = 1; m <= noise_steps; m++) {
        noise_draw(study->the_case, m, noise_steps, study->batch.ids, batch->count, batch->lanes,
                   batch->increments);
        TRY(solutions_advance(&study->solutions, m, noise_steps, batch->increments, batch->lanes,
                              (Watch){poll_batch, batch}, &batch->failed_lane, error));
        TRY(observe_rows(study, m, noise_steps, batch, error));
        batch->fraction += share / noise_steps;
    }
    return STATUS_OK;
}

/* Rows whose steps follow a rule each have a noise path of their own. */
static Status run_rows(Study *study, Batch *batch, Error *error) {
    const Row *rows = study->plan->rows;
    for (int r = 0; r < study->plan->row_count; r++) {
        int first = 0;
        while (rows[first].noise_steps != rows[r].noise_steps)
            first++;
        if (first == r)
            TRY(follow_noise(study, rows[r].noise_steps, batch, error));
    }
    return STATUS_OK;
}

static void count_handed_over(Study *study) {
    const Tally *batch = &study->batch;
    double *counts = batch->records + tally_column(batch, "petsc_steps")->offset;
    for (size_t lane = 0; lane < batch->count; lane++)
        for (int i = 0; i < study->solutions.track_count; i++)
            counts[lane * batch->record_width] +=
                engine_handed_over(study->solutions.tracks[i].engine, (int)lane);
}

Status study_run(Study *study, const uint64_t *samples, int count, Watch watch, Tally *tally,
                 uint64_t *failed, Error *error) {
    tally_clear(&study->batch);
    for (int lane = 0; lane < count; lane++)
        tally_add_sample(&study->batch, samples[lane]);
    Batch batch = {
        .watch = watch, .lanes = solutions_start(&study->solutions, count), .count = count};
    batch.increments = NEW(double, 2 * (size_t)noise_mode_count(study->the_case) * batch.lanes);
    const Status status = run_rows(study, &batch, error);
    free(batch.increments);
    if (status == STATUS_FAILED) {
        *failed = samples[batch.failed_lane];
        error_prefix(error, "sample %" PRIu64 ", ", *failed);
    }
    TRY(status);
    count_handed_over(study);
    tally_merge(tally, &study->batch);
    return STATUS_OK;
}
