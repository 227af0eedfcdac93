/* The plain engine: one step of one sample, assembled into a PETSc Mat and solved by KSP, or by
 * SNES for implicit convection. PETSc's options apply. */
#ifndef ACNS_ENGINE_PETSC_STEPPER_H
#define ACNS_ENGINE_PETSC_STEPPER_H

#include "scheme/scheme.h"

typedef struct PetscStepper PetscStepper;

/* Bad input if PETSc's options name no solver that it has. */
Status petsc_stepper_check_options(Error *error);

PetscStepper *petsc_stepper_create(const Scheme *scheme);
void petsc_stepper_destroy(PetscStepper *stepper);

/* Solves a step of one lane. A factor serves later steps as their preconditioner for as long as it
 * is good, so `fresh` must be set unless the last call was the same path's previous step: that
 * keeps a sample's bits independent of other samples. The message gives only the cause. */
Status petsc_stepper_solve(PetscStepper *stepper, const Step *step, bool fresh, const double *old,
                           double *state, Error *error);

#endif
