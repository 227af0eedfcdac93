/* -merge: joins the result files of one problem. */
#ifndef ACNS_RUN_MERGE_H
#define ACNS_RUN_MERGE_H

#include "case/case.h"

/* Collective, with an agreed status. */
Status merge_results(const Case *the_case, Error *error);

#endif
