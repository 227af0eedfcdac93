/* The lines by which two cases are compared. */
#ifndef ACNS_CASE_IDENTITY_H
#define ACNS_CASE_IDENTITY_H

#include "case/options.h"

/* Sorted lines "key = value" of the options in use that reach at least so far. The caller frees. */
char *identity_lines(const Case *the_case, Reach reach);

#endif
