/* What the user asked for. */
#ifndef ACNS_RUN_REQUEST_H
#define ACNS_RUN_REQUEST_H

#include "case/case.h"

typedef struct {
    const Case *the_case;
    StringList arguments; /* that made the case */
    double start;         /* by clock_now */
} Request;

#endif
