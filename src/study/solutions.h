/* The meshes, discretizations and engines that a plan's levels need, each made once. */
#ifndef ACNS_STUDY_SOLUTIONS_H
#define ACNS_STUDY_SOLUTIONS_H

#include "engine/engine.h"
#include "study/plan.h"

enum { MAX_SOLUTIONS = 2 * LIMIT_ROWS, MAX_REFINEMENTS = 16 };

/* The schemes with one discretization and time step. */
typedef struct {
    const Discretization *discretization;
    int steps, noise_steps;
    Engine *engine;
} Track;

typedef struct {
    const Track *track;
    const Scheme *scheme;
    double *impulse; /* with `norms`: the sum of Q over the steps so far, as [node][lanes] */
} Solution;

/* Start from {.the_case, .unrefined}. */
typedef struct {
    const Case *the_case;
    const Mesh *unrefined;
    Mesh *refined[MAX_REFINEMENTS]; /* [n - 1] is refined n times */
    int discretization_count, track_count, count;
    Discretization *discretizations[MAX_SOLUTIONS];
    Track tracks[MAX_SOLUTIONS];
    Solution all[MAX_SOLUTIONS];
} Solutions;

/* Gives the solution of a level, which is added if it is new. */
Status solutions_find(Solutions *solutions, Level level, int noise_steps, const Solution **found,
                      Error *error);
void solutions_destroy(Solutions *solutions);

/* Starts `count` paths in every track, and gives the number of lanes. */
int solutions_start(Solutions *solutions, int count);
/* Gives step m of `noise_steps` to the tracks that follow this noise. Those whose own step ends
 * with it advance. The watch and a failure are as for engine_advance. */
Status solutions_advance(Solutions *solutions, int m, int noise_steps, const double *increments,
                         int lanes, Watch watch, int *failed_lane, Error *error);

#endif
