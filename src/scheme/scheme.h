/* One time step, stated once for both engines. From the state (V', Q') it finds (V, Q) with
 *
 *     (V - V' - load, phi) + k nu (grad V, grad phi) + k b(w, V, phi) - (Q, div phi) = 0
 *     (div V, q) + relaxation (Q - memory Q') = sink
 *
 * and V prescribed at the fixed nodes. A state holds Q = s P, the pressure's impulse, so that the
 * two pressure scalings differ only in `relaxation`, and all schemes have states of like size. */
#ifndef ACNS_SCHEME_SCHEME_H
#define ACNS_SCHEME_SCHEME_H

#include "scheme/discretization.h"

/* A solution larger than this has blown up; the fourth powers in the statistics stay finite. */
#define BLOW_UP_SIZE 1e60

typedef struct {
    const Discretization *discretization; /* borrowed */
    int steps;
    double k, viscosity;
    double epsilon;        /* 0: the saddle-point scheme */
    double pressure_scale; /* s */
    Convection convection;

    const Sparse *pairing; /* relaxation = relaxation_factor * pairing */
    double relaxation_factor;
    bool has_memory;

    /* Where the pressure is free up to a constant, one of its unknowns stays as it is. */
    int pinned_count;
    int *pinned;
    bool *is_fixed; /* of each unknown: pinned, or prescribed on the boundary */
} Scheme;

/* The data of one step, for samples side by side. */
typedef struct {
    int number;             /* m, from 1 */
    int lanes, count;       /* the first `count` lanes hold samples */
    const double *load;     /* k f + g dW, as [velocity unknown][lanes] */
    const double *boundary; /* [fixed node][2] */
    const double *sink;     /* [pressure node] */
} Step;

Scheme *scheme_create(const Discretization *discretization, int steps, double epsilon);
void scheme_destroy(Scheme *scheme);

/* Writes the state at t = 0 into every lane. */
void scheme_start(const Scheme *scheme, int lanes, double *state);
/* Gives the fixed unknowns of `state` their values for the step. */
void scheme_constrain(const Scheme *scheme, const Step *step, const double *old, double *state);

#endif
