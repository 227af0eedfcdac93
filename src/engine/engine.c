#include "engine/engine.h"

#include <stdlib.h>
#include <string.h>

#include "base/input_limits.h"
#include "base/memory.h"
#include "engine/petsc/stepper.h"

typedef struct {
    Scheme *scheme;
    PetscStepper *petsc;
    double *state;
} Member;

struct Engine {
    const Discretization *discretization;
    int steps, member_count;
    Member members[LIMIT_ROWS + 1]; /* by ascending epsilon */
    Forcing *forcing;
    double *spare; /* receives a step, and then changes places with the member's state */
};

Status engine_check_options(const Case *the_case, Error *error) {
    (void)the_case;
    return petsc_stepper_check_options(error);
}
const char *engine_kernel_name(const Case *the_case) {
    (void)the_case;
    return "none";
}
int engine_kernel_lanes(const Case *the_case) {
    (void)the_case;
    return 1;
}

Engine *engine_create(const Discretization *discretization, int steps) {
    Engine *engine = NEW(Engine, 1);
    engine->discretization = discretization;
    engine->steps = steps;
    engine->forcing = forcing_create(discretization, steps);
    engine->spare = NEW(double, discretization->size);
    return engine;
}

void engine_destroy(Engine *engine) {
    for (int i = 0; i < engine->member_count; i++) {
        petsc_stepper_destroy(engine->members[i].petsc);
        scheme_destroy(engine->members[i].scheme);
        free(engine->members[i].state);
    }
    forcing_destroy(engine->forcing);
    free(engine->spare);
    free(engine);
}

const Scheme *engine_scheme(Engine *engine, double epsilon) {
    Member *member = engine->members, *end = member + engine->member_count;
    while (member < end && member->scheme->epsilon < epsilon)
        member++;
    if (member == end || member->scheme->epsilon != epsilon) {
        memmove(member + 1, member, (end - member) * sizeof *member);
        engine->member_count++;
        Scheme *scheme = scheme_create(engine->discretization, engine->steps, epsilon);
        *member = (Member){scheme, petsc_stepper_create(scheme),
                           NEW(double, engine->discretization->size)};
    }
    return member->scheme;
}

Status engine_validate(Engine *engine, Error *error) {
    return forcing_validate(engine->forcing, error);
}

Status engine_use_batch(Engine *engine, int scheme_total, Watch watch, bool *suits, Error *error) {
    (void)engine, (void)scheme_total, (void)watch, (void)error;
    *suits = false;
    return STATUS_OK;
}
void engine_use_petsc(Engine *engine) {
    (void)engine;
}

int engine_start(Engine *engine, int count) {
    forcing_start(engine->forcing, single_lane, count);
    for (int i = 0; i < engine->member_count; i++)
        scheme_start(engine->members[i].scheme, 1, engine->members[i].state);
    return 1;
}

void engine_add_noise(Engine *engine, const double *increments) {
    forcing_add_noise(engine->forcing, increments);
}

Status engine_advance(Engine *engine, Watch watch, int *failed_lane, Error *error) {
    TRY(forcing_advance(engine->forcing, error));
    *failed_lane = 0;
    for (int i = 0; i < engine->member_count; i++) {
        Member *member = &engine->members[i];
        TRY(watch_poll(watch, 0));
        const Step *step = forcing_step(engine->forcing, member->state);
        double *next = engine->spare;
        const Status status =
            petsc_stepper_solve(member->petsc, step, step->number == 1, member->state, next, error);
        if (status != STATUS_OK) {
            error_prefix(error, "step %d of %d, epsilon = %g: ", step->number, engine->steps,
                         member->scheme->epsilon);
            return status;
        }
        engine->spare = member->state;
        member->state = next;
    }
    return STATUS_OK;
}

const double *engine_state(const Engine *engine, const Scheme *scheme) {
    const Member *member = engine->members;
    while (member->scheme != scheme)
        member++;
    return member->state;
}

const double *engine_brownian(const Engine *engine) {
    return forcing_brownian(engine->forcing);
}

int engine_handed_over(const Engine *engine, int lane) {
    (void)engine, (void)lane;
    return 0;
}
