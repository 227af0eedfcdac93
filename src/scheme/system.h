/* A step of one sample as an assembled linear system. The row of a fixed unknown is the identity's.
 */
#ifndef ACNS_SCHEME_SYSTEM_H
#define ACNS_SCHEME_SYSTEM_H

#include "scheme/scheme.h"

typedef struct {
    const Scheme *scheme; /* borrowed */
    Sparse *matrix;       /* the whole pattern, with the values that never change */
    int *slots;           /* where each triangle's convection goes in the values */
} StepSystem;

StepSystem *step_system_create(const Scheme *scheme);
void step_system_destroy(StepSystem *system);

/* The matrix's values with k b(wind, V, phi). With `jacobian`, implicit convection adds
 * k b(V, wind, phi), which makes it the derivative of the step's equations at V = wind. */
void step_system_values(const StepSystem *system, const double *wind, bool jacobian,
                        double *values);

/* For a step of one lane. */
void step_system_right_side(const StepSystem *system, const Step *step, const double *old,
                            double *right);

#endif
