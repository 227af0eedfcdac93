/* Turns a row's solutions into what the result file keeps of them. */
#ifndef ACNS_STUDY_OBSERVER_H
#define ACNS_STUDY_OBSERVER_H

#include "study/comparison.h"
#include "study/tally.h"

void observer_add_columns(const Case *the_case, const Plan *plan, Tally *tally);
void observer_add_statistics(const Comparison *comparison, int row, Tally *tally);
void observer_add_geometry(const Comparison *comparison, int row, Tally *tally);

/* Comes after each step of the row's scheme, and once before the first. Lane l is sample l of
 * `batch`, which holds no other. Fails if the exact solution of *failed_lane is not finite. */
Status observer_look(const Comparison *comparison, int row, Instant instant, Tally *batch,
                     int *failed_lane, Error *error);

#endif
