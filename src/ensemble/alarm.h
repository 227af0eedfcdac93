/* Tells every rank that the run must stop: for a signal, the time limit, or a failure.
 *
 * The ranks form a tree. Each sends exactly one message to each neighbour in a run, when the alarm
 * reaches it or else at the end, so a run that is not stopped has no traffic while it solves. */
#ifndef ACNS_ENSEMBLE_ALARM_H
#define ACNS_ENSEMBLE_ALARM_H

#include "base/watch.h"
#include "ensemble/team.h"

typedef struct Alarm Alarm;

/* Both are collective. `deadline` is a time of clock_now, or infinity. */
Alarm *alarm_create(const Team *team, double deadline);
void alarm_destroy(Alarm *alarm);

/* Raises the alarm for a failure on this rank. */
void alarm_raise(Alarm *alarm);
/* Cheap. Looks for a reason to stop, and passes it on. Once true, it stays true. */
bool alarm_poll(Alarm *alarm);
/* Stops a computation when alarm_poll is true. */
Watch alarm_watch(Alarm *alarm);
/* Gives STATUS_STOPPED, with the reason that this rank knows as the message. */
Status alarm_explain(const Alarm *alarm, Error *error);

#endif
