/* Which factor serves each step of a scheme.
 *
 * The iteration converges faster the nearer the frozen wind is to each sample's own. A pilot run
 * finds the mean wind over time, and each span of steps then gets a factor with its own mean. The
 * pilot's samples are fixed, so every rank finds the same factors whichever samples it owns. */
#ifndef ACNS_ENGINE_BATCH_SCHEDULE_H
#define ACNS_ENGINE_BATCH_SCHEDULE_H

#include "base/watch.h"
#include "engine/batch/refinement.h"
#include "engine/petsc/stepper.h"

typedef struct Schedule Schedule;

/* All borrowed. */
typedef struct {
    const Scheme *scheme;
    const KernelFamily *family;
    Forcing *forcing;
    Refinement *refinement;
    PetscStepper *petsc;
    int scheme_total; /* of the study, which share the memory for factors */
    Watch watch;
} ScheduleTools;

/* *suits says whether most steps converged. On failure *created is still to be destroyed. */
Status schedule_create(const ScheduleTools *tools, Schedule **created, bool *suits, Error *error);
void schedule_destroy(Schedule *schedule);

/* The most factors of this many entries that one of a study's schemes gets. */
int schedule_most_factors(double entries, int scheme_total);

/* NULL if no accurate factor was found. */
const Factor *schedule_factor(const Schedule *schedule, int step);

#endif
