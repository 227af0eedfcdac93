/* -check: validates and describes a run, and solves nothing. */
#ifndef ACNS_RUN_CHECK_H
#define ACNS_RUN_CHECK_H

#include "run/problem.h"
#include "run/request.h"

/* Collective, with an agreed status. */
Status check_problem(const Request *request, const Problem *problem, Error *error);

#endif
