/* One step of many samples, by iterative refinement on a shared factor.
 *
 * Let P be the factored operator, and A a lane's own. They differ only in the wind, so
 * P^-1 A = I + G, where G d = P^-1 k b(wind - frozen wind, d, .) is small. A pass takes the
 * residual r in double precision, solves (I + G) d = P^-1 r by GMRES in the factor's precision, and
 * adds d. With implicit convection A is the Jacobian, and passes are Newton's steps. Stokes has G =
 * 0.
 *
 * A first, rough pass takes the residual in the factor's precision too, and only improves the
 * guess. Where G is small, a step is then two residuals and two solves, with no iteration in
 * between.
 *
 * Each lane stops by its own test, after which it is multiplied by zero. */
#ifndef ACNS_ENGINE_BATCH_REFINEMENT_H
#define ACNS_ENGINE_BATCH_REFINEMENT_H

#include "engine/batch/accuracy.h"

/* The workspace of the schemes on one discretization. */
typedef struct Refinement Refinement;

Refinement *refinement_create(const Discretization *discretization, const KernelFamily *family);
void refinement_destroy(Refinement *refinement);

/* Schemes that take the same step change alike, so each starts from the last one's change. This
 * comes before the first of them. */
void refinement_forget_guess(Refinement *refinement, int lanes);

/* What a scheme's lanes carry from one step to the next. Start from {0}. */
typedef struct {
    LaneValues unit; /* keeps corrections in the range of floats */
    LaneValues gain; /* of G */
} PathMemory;

typedef struct {
    const Scheme *scheme;
    const Factor *factor;
    const Step *step;
    PathMemory *memory;
    bool rough_suffices; /* a few digits are enough, if the rough pass gets them */
} Problem;

typedef struct {
    bool failed[MAX_LANES];
    int solves;  /* with the factor */
    double gain; /* of G, as a mean over the lanes */
} Outcome;

/* Gives the new state, which is `state` or `spare`. If a lane has failed, it is `spare`, and
 * `state` is unchanged. */
double *refinement_solve(Refinement *refinement, const Problem *problem, double *state,
                         double *spare, Outcome *outcome);

#endif
