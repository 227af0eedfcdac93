/* Text as people save it becomes UTF-8. */
#ifndef ACNS_BASE_ENCODING_H
#define ACNS_BASE_ENCODING_H

#include <stdbool.h>

#include "base/text.h"

/* Whether the bytes start like UTF-16 or UTF-32 text, with or without a byte-order mark. */
bool encoding_is_wide(const char *bytes, size_t count);

/* Fills the empty `utf8` from UTF-8, UTF-16 or UTF-32, with no byte-order mark and with LF for CRLF
 * and CR. A line that is not valid UTF-8 is read as Windows-1252. The message names no file. */
Status encoding_to_utf8(const char *bytes, size_t count, Text *utf8, Error *error);

#endif
