/* From a key as a user wrote it to its option. */
#ifndef ACNS_CASE_KEYS_H
#define ACNS_CASE_KEYS_H

#include "case/options.h"

/* Letter case is ignored, and a hyphen or a space stands for an underscore. NULL if it is none of
 * ours. */
const Option *key_option(const char *key);
bool key_is_petsc(const char *key);
/* Whether options nest under the key, as under "noise". */
bool key_is_section(const char *key);

/* The NAME in the key of a boundary part's option, for the caller to free. */
char *key_part_name(const char *key, const Option *option);

/* Explains an unknown key, with the nearest known one. `dash` is put before the keys named. */
void key_explain_unknown(const char *key, const char *dash, Error *error);

#endif
