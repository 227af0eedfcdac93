#include "engine/batch/handover.h"

#include <stdlib.h>

#include "base/memory.h"

static double *copy_of_lane(const double *values, size_t size, size_t lanes, int lane) {
    double *copy = NEW(double, size);
    for (size_t i = 0; i < size; i++)
        copy[i] = values[i * lanes + lane];
    return copy;
}

Status hand_over(PetscStepper *stepper, const Discretization *discretization, const Step *step,
                 int lane, const double *old, double *state, Error *error) {
    const size_t size = discretization->size, lanes = step->lanes;
    double *load = copy_of_lane(step->load, discretization->velocity_size, lanes, lane);
    double *from = copy_of_lane(old, size, lanes, lane), *to = NEW(double, size);
    const Step alone = {step->number, 1, 1, load, step->boundary, step->sink};
    const Status status = petsc_stepper_solve(stepper, &alone, true, from, to, error);
    for (size_t i = 0; i < size; i++)
        state[i * lanes + lane] = to[i];
    free(load);
    free(from);
    free(to);
    return status;
}
