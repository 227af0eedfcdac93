/* The command that runs one sample of a run again. */
#ifndef ACNS_RUN_REPLAY_H
#define ACNS_RUN_REPLAY_H

#include "run/request.h"

/* A new string, quoted for a shell. The command writes to a file of its own. */
char *replay_command(const Request *request, uint64_t sample);

#endif
