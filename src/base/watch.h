/* How a long computation tells its caller where it is, and learns that it should stop. */
#ifndef ACNS_BASE_WATCH_H
#define ACNS_BASE_WATCH_H

#include "base/error.h"

/* `poll` is cheap and is called often, with the share of the work that is done. It answers
 * STATUS_OK, or STATUS_STOPPED for the computation to return at once. */
typedef struct {
    Status (*poll)(void *context, double fraction);
    void *context;
} Watch;

static inline Status watch_poll(Watch watch, double fraction) {
    return watch.poll ? watch.poll(watch.context, fraction) : STATUS_OK;
}

#endif
