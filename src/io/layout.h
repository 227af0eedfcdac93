/* What a result file's datasets mean, and which of them it must have. */
#ifndef ACNS_IO_LAYOUT_H
#define ACNS_IO_LAYOUT_H

#include "io/result.h"

/* Makes the result's tally and summary from a file's datasets, given as the arrays of `datasets`.
 * The array /samples/id holds the bits of the ids. Refuses what is missing or does not fit. */
Status layout_sort_datasets(const Tally *datasets, Result *result, Error *error);

#endif
