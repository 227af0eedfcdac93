/* Does what a case asks for: a run, a check, a merge, or some printing. */
#ifndef ACNS_RUN_ACTIONS_H
#define ACNS_RUN_ACTIONS_H

#include "run/request.h"

/* Collective, with an agreed status. */
Status actions_perform(const Request *request, Error *error);

#endif
