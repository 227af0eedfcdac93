#include "study/plan.h"

#include <math.h>

static double mesh_size(const Case *the_case, const Mesh *mesh, int refinements) {
    const double h = the_case->mesh_size > 0 ? the_case->mesh_size : mesh_longest_edge(mesh);
    return ldexp(h, -refinements);
}

/* The fewest steps with k <= epsilon^(1 + delta), rounding aside. */
static Status steps_by_rule(const Case *the_case, double epsilon, int *steps, Error *error) {
    const double count =
        ceil(the_case->final_time / pow(epsilon, 1 + the_case->delta) * (1 - 1e-12));
    if (!(count <= LIMIT_STEPS))
        return BAD_INPUT(error,
                         "for epsilon = %g the rule k = epsilon^(1 + delta) gives %.3g steps, more "
                         "than the limit of %d",
                         epsilon, count, LIMIT_STEPS);
    *steps = count > 1 ? (int)count : 1;
    return STATUS_OK;
}

static int level_count(const Case *the_case) {
    if (the_case->study == STUDY_EPSILON)
        return the_case->epsilon.count;
    return the_case->study == STUDY_TIME ? the_case->steps.count : the_case->mesh_refine.count;
}

/* Of the three lists, all but the study's own have one entry, or none where a rule sets it. */
static Status listed_level(const Case *the_case, const Mesh *mesh, int i, Level *level,
                           Error *error) {
    const IntList refine = the_case->mesh_refine, steps = the_case->steps;
    const RealList epsilon = the_case->epsilon;
    *level = (Level){.mesh_refine = refine.values[refine.count > 1 ? i : 0]};
    if (the_case->study == STUDY_JOINT)
        level->epsilon = pow(mesh_size(the_case, mesh, level->mesh_refine), 2 + the_case->delta);
    else if (epsilon.count > 0)
        level->epsilon = epsilon.values[epsilon.count > 1 ? i : 0];
    level->element = level->epsilon > 0 ? the_case->element : ELEMENT_P2P1;
    if (steps.count == 0)
        return steps_by_rule(the_case, level->epsilon, &level->steps, error);
    level->steps = steps.values[steps.count > 1 ? i : 0];
    return STATUS_OK;
}

static Row make_row(const Case *the_case, const Mesh *mesh, Level level, Level finest) {
    const StudyKind study = the_case->study;
    const bool nested = study == STUDY_TIME || study == STUDY_SPACE;
    Row row = {
        .scheme = level,
        .reference = nested ? finest : (Level){level.mesh_refine, level.steps, ELEMENT_P2P1, 0},
        .noise_steps = nested ? finest.steps : level.steps,
        .k = the_case->final_time / level.steps,
        .h = mesh_size(the_case, mesh, level.mesh_refine),
    };
    row.parameter = study == STUDY_EPSILON ? level.epsilon : study == STUDY_TIME ? row.k : row.h;
    return row;
}

double plan_frame_count(const Case *the_case, const Row *row) {
    const int every = the_case->realizations_every;
    const double frames = every > 0 ? 1 + ceil((double)row->scheme.steps / every) : 1;
    return frames * the_case->realizations.count;
}

static Status check_frames(const Case *the_case, const Plan *plan, Error *error) {
    double frames = 0;
    for (int i = 0; i < plan->row_count; i++)
        frames += plan_frame_count(the_case, &plan->rows[i]);
    if (frames > LIMIT_FRAMES)
        return BAD_INPUT(
            error, "realizations_every %d would save %.0f instants, more than the limit of %d",
            the_case->realizations_every, frames, LIMIT_FRAMES);
    return STATUS_OK;
}

Status plan_create(const Case *the_case, const Mesh *mesh, Plan *plan, Error *error) {
    const int count = level_count(the_case);
    const bool nested = the_case->study == STUDY_TIME || the_case->study == STUDY_SPACE;
    Level levels[LIMIT_ROWS] = {{0}};
    int finest = 0;
    for (int i = 0; i < count; i++) {
        TRY(listed_level(the_case, mesh, i, &levels[i], error));
        if (levels[i].steps > levels[finest].steps ||
            levels[i].mesh_refine > levels[finest].mesh_refine)
            finest = i;
    }
    *plan = (Plan){.reference = the_case->exact[0] ? REFERENCE_EXACT
                                : nested           ? REFERENCE_FINEST
                                                   : REFERENCE_SADDLE_POINT};
    for (int i = 0; i < count; i++)
        if (i != finest || plan->reference != REFERENCE_FINEST)
            plan->rows[plan->row_count++] = make_row(the_case, mesh, levels[i], levels[finest]);
    return check_frames(the_case, plan, error);
}
