/* Numbers and lists of numbers within a range. Each reader appends the canonical spelling. */
#ifndef ACNS_CASE_QUANTITIES_H
#define ACNS_CASE_QUANTITIES_H

#include "case/options.h"

Status quantity_read_real(const char *text, Range range, double *value, Text *canonical,
                          Error *error);
Status quantity_read_whole(const char *text, Range range, uint64_t *value, Text *canonical,
                           Error *error);

/* Splits "a, b" or "[a, b]" into at most `limit` entries. The caller clears them, even on failure.
 */
Status quantity_split_list(const char *text, int limit, bool real, StringList *entries,
                           Error *error);

#endif
