/* Starts and ends MPI, unless the program that calls the library does. */
#ifndef ACNS_ENSEMBLE_LAUNCH_H
#define ACNS_ENSEMBLE_LAUNCH_H

#include "ensemble/team.h"

/* All of MPI_COMM_WORLD, which the first call starts. */
Team launch_team(void);
/* The same, but it gives TEAM_ALONE instead of starting MPI for a process that no launcher, such as
 * mpirun or srun, started. */
Team launch_team_unless_alone(void);
void launch_finish(void);

#endif
