/* When one lane's step is accurate enough. Three errors are left by a pass of refinement:
 *
 *   - GMRES's own, which may point the same way at every step: at most tolerance / M;
 *   - for implicit convection, Newton's quadratic remainder: likewise;
 *   - the rounding of the correction, which is random: at most tolerance / sqrt(M).
 *
 * All are Euclidean norms of nodal velocities, relative to the solution's. */
#ifndef ACNS_ENGINE_BATCH_ACCURACY_H
#define ACNS_ENGINE_BATCH_ACCURACY_H

#include "engine/batch/factor.h"

typedef struct {
    double velocity, pressure;
} Norms;

typedef struct {
    bool hopeless;
    bool is_last; /* the step is done once GMRES reaches the goal */
    double goal;
} Verdict;

/* What a pass knows of a lane once it has its first correction, P^-1 r. */
typedef struct {
    bool rough; /* the residual was, and the pass only improves the guess */
    Norms iterate, correction;
    double earlier;     /* the correction's velocity in the previous pass, or 0 */
    bool may_stall;     /* that pass was exact, so this correction should be smaller */
    double contraction; /* gmres_contraction */
} Progress;

Verdict accuracy_verdict(const Scheme *scheme, const Factor *factor, const Progress *progress);

#endif
