/* What must hold between a case's options. */
#ifndef ACNS_CASE_VALIDATE_H
#define ACNS_CASE_VALIDATE_H

#include "case/case.h"

/* Call it once idle options are dropped. `path` is the case file's. It may add notes. */
Status validate_case(Case *the_case, const char *path, Error *error);

#endif
