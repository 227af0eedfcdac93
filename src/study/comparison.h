/* A row's two solutions side by side. They meet on the quadratic nodes of the finer mesh, where
 * both are represented exactly. An exact solution is taken at quadrature points instead. */
#ifndef ACNS_STUDY_COMPARISON_H
#define ACNS_STUDY_COMPARISON_H

#include "study/solutions.h"

/* When the solutions are looked at, and how the samples lie in their states. */
typedef struct {
    int step; /* of the row's scheme, from 0 */
    int lanes, count;
} Instant;

typedef struct {
    const Solution *solution;    /* NULL for an exact solution */
    Sparse *velocity, *pressure; /* from its spaces to the common one */
} Side;

typedef struct {
    Side scheme, reference;
    LaneFormula *exact[2];
    Space *space;
    Rule rule;
    Sparse *mass, *stiffness;   /* of the common space; the second only with `norms` */
    Sparse *divergence_squared; /* of the scheme's velocity, with `norms` */
} Comparison;

/* With no `reference`, it is the case's exact solution. */
Comparison *comparison_create(const Solution *scheme, const Solution *reference);
void comparison_destroy(Comparison *comparison);

/* New arrays on the common nodes, for the caller to free: [node][2][lanes] and [node][lanes]. */
double *comparison_velocity(const Comparison *comparison, const Side *side, Instant instant);
double *comparison_pressure(const Comparison *comparison, const Side *side, Instant instant);
double *comparison_difference(const Comparison *comparison, Instant instant);

/* Squared L2 norms, for each lane. */
typedef struct {
    double difference[MAX_LANES];
    double gradient[MAX_LANES];  /* of the difference; with `norms` */
    double reference[MAX_LANES]; /* only if there is a `visit` */
} SquaredNorms;

/* Takes D of all lanes at a quadrature point, times the root of the weight. The index counts
 * [triangle][point][component]. */
typedef void PointVisit(void *context, size_t index, const double *values, int count);

SquaredNorms comparison_norms(const Comparison *comparison, Instant instant, PointVisit *visit,
                              void *context);
/* The squared L2 norm of the difference of the two pressures' sums over time. */
void comparison_impulse_error(const Comparison *comparison, Instant instant, double *squared);

#endif
