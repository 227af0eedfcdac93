/* A case with its mesh and its rows, on every rank. */
#ifndef ACNS_RUN_PROBLEM_H
#define ACNS_RUN_PROBLEM_H

#include "ensemble/team.h"
#include "study/plan.h"

typedef struct {
    Team team;
    const Case *the_case;
    Mesh *mesh;
    Text mesh_warnings;
    Plan plan;
} Problem;

/* Collective, and starts MPI. Whatever the status, problem_destroy must follow. */
Status problem_load(Problem *problem, const Case *the_case, Error *error);
void problem_destroy(Problem *problem);

#endif
