/* Signals that ask a run to save and stop. */
#ifndef ACNS_ENSEMBLE_SIGNALS_H
#define ACNS_ENSEMBLE_SIGNALS_H

/* Catches USR1, TERM, INT and HUP. Ignores XFSZ and PIPE, which become errors of the write. */
void signals_catch(void);
/* After signals_catch, takes the signals back from a library that has installed its handlers. */
void signals_reclaim(void);

/* The signal caught since the last call, or 0. */
int signals_take(void);
const char *signals_name(int number);

#endif
