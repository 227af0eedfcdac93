/* The table: what the samples say about each row. */
#ifndef ACNS_IO_TABLE_H
#define ACNS_IO_TABLE_H

#include "io/result.h"

/* Computes the estimates under /table from the tally. */
void table_update(Result *result);

#endif
