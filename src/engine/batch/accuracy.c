#include "engine/batch/accuracy.h"

#include <float.h>
#include <math.h>

/* Winds and guesses are floats. */
static const double LARGEST_VELOCITY = 1e30;
/* Newton's constant is measured on one correction and applied to the next, rougher one. */
static const double REMAINDER_MARGIN = 10;
/* A pass that reduces the correction less than this is not converging. */
static const double LEAST_PROGRESS = 0.7;
/* A rough pass reduces the error by this, which leaves the exact pass little to round. */
static const double ROUGH_REDUCTION = 3e-3;
/* What a residual in floats can resolve of the solution. */
static const double ROUGH_RESOLUTION = 1e-6;

static double rounding_of(const Factor *factor, Norms solution) {
    return factor->velocity_rounding * solution.velocity +
           factor->pressure_rounding * solution.pressure;
}

Verdict accuracy_verdict(const Scheme *scheme, const Factor *factor, const Progress *progress) {
    const Norms iterate = progress->iterate, correction = progress->correction;
    const double change = correction.velocity;
    const Norms size = {fmax(iterate.velocity, change),
                        fmax(iterate.pressure, correction.pressure)};
    if (!(iterate.velocity + change < LARGEST_VELOCITY &&
          iterate.pressure + correction.pressure < BLOW_UP_SIZE))
        return (Verdict){.hopeless = true};

    /* A pass that is not the last need not beat Newton's remainder. */
    const bool nonlinear = scheme->convection == CONVECTION_IMPLICIT;
    const double newton = nonlinear ? change * fmin(0.05, change / size.velocity) : 0;
    if (progress->rough)
        return (Verdict){
            .goal = fmax(fmax(ROUGH_REDUCTION * change, newton), ROUGH_RESOLUTION * size.velocity)};

    /* No pass gets below the rounding of the residual, which is in double precision. */
    const double attainable =
        DBL_EPSILON * (64 * size.velocity + 2 * size.pressure / factor->spacing);
    const double allowed = scheme->discretization->the_case->tolerance * size.velocity;
    const double target = fmax(allowed / scheme->steps, attainable);
    const double rounding = rounding_of(factor, correction);
    const double shrinkage = progress->earlier > 0 ? change / progress->earlier : 1;
    const double remainder =
        nonlinear ? change * fmin(1, REMAINDER_MARGIN * shrinkage * shrinkage) : 0;
    if (rounding <= fmax(allowed / sqrt(scheme->steps), attainable) && remainder <= target)
        return (Verdict){.is_last = true, .goal = target};
    if (progress->may_stall && shrinkage > LEAST_PROGRESS)
        return (Verdict){.hopeless = true};
    return (Verdict){.goal = fmax(fmax(rounding, newton), target / progress->contraction)};
}
