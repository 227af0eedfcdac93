#include "ensemble/signals.h"

#include <signal.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stddef.h>

#include "base/memory.h"

static const struct {
    int number;
    const char *name;
} stops[] = {{SIGUSR1, "SIGUSR1"}, {SIGTERM, "SIGTERM"}, {SIGINT, "SIGINT"}, {SIGHUP, "SIGHUP"}};

static atomic_int caught; /* any of MPI's threads may run the handler */
static bool catching;

static void remember(int number) {
    atomic_store(&caught, number);
}

static bool under_nohup(void) {
    struct sigaction current;
    return sigaction(SIGHUP, NULL, &current) == 0 && current.sa_handler == SIG_IGN;
}

void signals_catch(void) {
    struct sigaction action = {.sa_handler = remember, .sa_flags = SA_RESTART};
    sigemptyset(&action.sa_mask);
    for (int i = 0; i < LENGTH(stops); i++)
        if (stops[i].number != SIGHUP || !under_nohup())
            sigaction(stops[i].number, &action, NULL);
    signal(SIGXFSZ, SIG_IGN);
    signal(SIGPIPE, SIG_IGN);
    catching = true;
}

void signals_reclaim(void) {
    if (catching)
        signals_catch();
}

int signals_take(void) {
    return atomic_exchange(&caught, 0);
}

const char *signals_name(int number) {
    for (int i = 0; i < LENGTH(stops); i++)
        if (stops[i].number == number)
            return stops[i].name;
    return "a signal";
}
