/* The operator that all samples share: a scheme's matrix with a frozen wind, factored and tried. */
#ifndef ACNS_ENGINE_BATCH_FACTOR_H
#define ACNS_ENGINE_BATCH_FACTOR_H

#include "engine/batch/kernels.h"
#include "scheme/system.h"

typedef struct {
    const Pattern *pattern; /* borrowed */
    double *wind;           /* [velocity unknown] */
    double spacing;         /* of the mesh: a pressure Q moves the velocity by about Q / spacing */
    bool in_double;
    void *lower, *upper;
    /* The error that a solve leaves, for each unit of the solution's velocity and pressure. */
    double velocity_rounding, pressure_rounding;
} Factor;

/* In floats where they are accurate enough to refine, and there is convection to iterate on. NULL
 * if doubles are not accurate either: the system is singular, or it needs pivoting. */
Factor *factor_create(const StepSystem *system, const Pattern *pattern, const KernelFamily *family,
                      const double *wind);
void factor_destroy(Factor *factor);

size_t factor_bytes(const Factor *factor);

#endif
