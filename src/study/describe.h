/* What a user is told of a study's discretizations before anything is solved. */
#ifndef ACNS_STUDY_DESCRIBE_H
#define ACNS_STUDY_DESCRIBE_H

#include "study/solutions.h"

/* Both append whole lines. */
void describe_solutions(const Solutions *solutions, Text *lines);
void describe_sinking_inflow(const Solutions *solutions, Text *lines);

#endif
