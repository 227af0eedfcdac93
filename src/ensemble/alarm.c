#include "ensemble/alarm.h"

#include <stdlib.h>

#include "base/memory.h"
#include "ensemble/clock.h"
#include "ensemble/signals.h"

enum { CHILDREN = 16, ALARM_TAG = 1 };
/* A positive reason is the number of a signal. */
enum { REASON_NONE = 0, REASON_TIME_LIMIT = -1, REASON_FAILURE = -2 };

static const double LISTENING_INTERVAL = 0.005;

struct Alarm {
    MPI_Comm ranks;
    double deadline, next_listening;
    int reason, neighbour_count;
    int neighbours[CHILDREN + 1], heard[CHILDREN + 1];
    MPI_Request receives[CHILDREN + 1], sends[CHILDREN + 1];
};

/* The analyser cannot follow requests that outlive a call. */
/* NOLINTBEGIN(clang-analyzer-optin.mpi.MPI-Checker) */
Alarm *alarm_create(const Team *team, double deadline) {
    Alarm *alarm = NEW(Alarm, 1);
    alarm->ranks = team->all;
    alarm->deadline = deadline;
    if (team->rank > 0)
        alarm->neighbours[alarm->neighbour_count++] = (team->rank - 1) / CHILDREN;
    for (int i = 1; i <= CHILDREN && team->rank * CHILDREN + i < team->size; i++)
        alarm->neighbours[alarm->neighbour_count++] = team->rank * CHILDREN + i;
    for (int i = 0; i < alarm->neighbour_count; i++)
        MPI_Irecv(&alarm->heard[i], 1, MPI_INT, alarm->neighbours[i], ALARM_TAG, alarm->ranks,
                  &alarm->receives[i]);
    return alarm;
}

static void tell_neighbours(Alarm *alarm) {
    for (int i = 0; i < alarm->neighbour_count; i++)
        MPI_Isend(&alarm->reason, 1, MPI_INT, alarm->neighbours[i], ALARM_TAG, alarm->ranks,
                  &alarm->sends[i]);
}

static void raise_for(Alarm *alarm, int reason) {
    if (alarm->reason != REASON_NONE || reason == REASON_NONE)
        return;
    alarm->reason = reason;
    tell_neighbours(alarm);
}

void alarm_destroy(Alarm *alarm) {
    if (alarm->reason == REASON_NONE)
        tell_neighbours(alarm);
    MPI_Waitall(alarm->neighbour_count, alarm->receives, MPI_STATUSES_IGNORE);
    MPI_Waitall(alarm->neighbour_count, alarm->sends, MPI_STATUSES_IGNORE);
    free(alarm);
}

void alarm_raise(Alarm *alarm) {
    raise_for(alarm, REASON_FAILURE);
}

static void listen_to_neighbours(Alarm *alarm) {
    int neighbour = MPI_UNDEFINED, arrived = 0;
    MPI_Testany(alarm->neighbour_count, alarm->receives, &neighbour, &arrived, MPI_STATUS_IGNORE);
    if (arrived && neighbour != MPI_UNDEFINED)
        raise_for(alarm, alarm->heard[neighbour]);
}

bool alarm_poll(Alarm *alarm) {
    const double now = clock_now();
    raise_for(alarm, signals_take());
    if (now >= alarm->deadline)
        raise_for(alarm, REASON_TIME_LIMIT);
    if (now >= alarm->next_listening) {
        alarm->next_listening = now + LISTENING_INTERVAL;
        listen_to_neighbours(alarm);
    }
    return alarm->reason != REASON_NONE;
}

static Status keep_watch(void *alarm, double fraction) {
    (void)fraction;
    return alarm_poll(alarm) ? STATUS_STOPPED : STATUS_OK;
}
/* NOLINTEND(clang-analyzer-optin.mpi.MPI-Checker) */

Watch alarm_watch(Alarm *alarm) {
    return (Watch){keep_watch, alarm};
}

Status alarm_explain(const Alarm *alarm, Error *error) {
    if (alarm->reason > 0)
        error_format(error, "stopped by %s", signals_name(alarm->reason));
    else if (alarm->reason == REASON_TIME_LIMIT)
        error_format(error, "stopped at the time limit");
    else
        error_format(error, "stopped by another rank");
    return STATUS_STOPPED;
}
