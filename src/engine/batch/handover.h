/* One lane's step, solved by the PETSc engine. */
#ifndef ACNS_ENGINE_BATCH_HANDOVER_H
#define ACNS_ENGINE_BATCH_HANDOVER_H

#include "engine/petsc/stepper.h"

/* `old` and `state` hold all of the step's lanes. The message gives only the cause. */
Status hand_over(PetscStepper *stepper, const Discretization *discretization, const Step *step,
                 int lane, const double *old, double *state, Error *error);

#endif
