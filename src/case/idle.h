/* Options that the rest of the case leaves without effect. */
#ifndef ACNS_CASE_IDLE_H
#define ACNS_CASE_IDLE_H

#include "case/case.h"

/* Giving one is an error, but for a key of the case file that a choice on the command line idles:
 * that is dropped with a note. Idle options take their defaults and are not printed. */
Status idle_drop_unused(Case *the_case, Error *error);

#endif
