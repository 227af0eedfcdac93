/* A run: resume, solve what is missing while saving, and print the table. */
#ifndef ACNS_RUN_SOLVE_H
#define ACNS_RUN_SOLVE_H

#include "run/problem.h"
#include "run/request.h"

/* Collective, with an agreed status. */
Status solve_problem(const Request *request, const Problem *problem, Error *error);

#endif
