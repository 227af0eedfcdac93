#include "engine/batch/accuracy.h"

#include <float.h>
#include <math.h>

/* Winds and guesses are floats. */
static const double LARGEST_VELOCITY = 1e30;
/* Newton's constant is measured on one correction and applied to the next, rougher one. */
static const double REMAINDER_MARGIN = 10;
/* A pass that reduces the correction less than this is not converging. */
static const double LEAST_PROGRESS = 0.7;

StepTolerance accuracy_of_step(const Scheme *scheme, double path_tolerance) {
    return (StepTolerance){path_tolerance / scheme->steps, path_tolerance / sqrt(scheme->steps)};
}

static double rounding_of(const Factor *factor, Norms solution) {
    return factor->velocity_rounding * solution.velocity +
           factor->pressure_rounding * solution.pressure;
}

Verdict accuracy_verdict(const Scheme *scheme, const Factor *factor, StepTolerance tolerance,
                         Norms iterate, Norms correction, double earlier, double contraction) {
    const double change = correction.velocity;
    const Norms size = {fmax(iterate.velocity, change),
                        fmax(iterate.pressure, correction.pressure)};
    if (!(iterate.velocity + change < LARGEST_VELOCITY &&
          iterate.pressure + correction.pressure < BLOW_UP_SIZE))
        return (Verdict){.hopeless = true};

    /* No pass gets below the rounding of the residual, which is in double precision. */
    const double attainable =
        4 * rounding_of(factor, size) * (factor->in_double ? 1 : DBL_EPSILON / FLT_EPSILON);
    const double target = fmax(tolerance.systematic * size.velocity, attainable);
    const double rounding = rounding_of(factor, correction);
    const bool nonlinear = scheme->convection == CONVECTION_IMPLICIT;
    const double shrinkage = earlier > 0 ? change / earlier : 1;
    const double remainder =
        nonlinear ? change * fmin(1, REMAINDER_MARGIN * shrinkage * shrinkage) : 0;
    if (rounding <= fmax(tolerance.random * size.velocity, attainable) && remainder <= target)
        return (Verdict){.is_last = true, .goal = target};
    if (earlier > 0 && shrinkage > LEAST_PROGRESS)
        return (Verdict){.hopeless = true};

    /* Another pass follows, so this one need not beat what that starts from, or will remove. */
    const double newton = nonlinear ? change * fmin(0.05, change / size.velocity) : 0;
    return (Verdict){.goal = fmax(fmax(rounding, newton), target / contraction)};
}
