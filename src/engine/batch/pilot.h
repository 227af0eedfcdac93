/* A rough run of a few fixed samples, in pairs with opposite noise, to learn a scheme's winds. */
#ifndef ACNS_ENGINE_BATCH_PILOT_H
#define ACNS_ENGINE_BATCH_PILOT_H

#include "engine/batch/schedule.h"
#include "engine/batch/wind_log.h"

/* Logs at least one step, and breaks off once it is clear that the batch engine does not suit. A
 * pilot sample that blows up is no failure: the run's own samples report theirs. */
Status pilot_run(const ScheduleTools *tools, const StepSystem *system, const Pattern *pattern,
                 WindLog *log, bool *suits, Error *error);

#endif
