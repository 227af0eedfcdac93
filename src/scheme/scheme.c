#include "scheme/scheme.h"

#include <stdlib.h>

#include "base/memory.h"

/* R(P, q) is eps <P, q>, or in time (eps / k) <P - P', q>, where <,> pairs values or gradients. */
static const struct {
    bool in_time, of_gradients;
} relaxations[] = {
    [RELAXATION_ARTIFICIAL] = {.in_time = true, .of_gradients = false},
    [RELAXATION_PENALTY] = {.in_time = false, .of_gradients = false},
    [RELAXATION_STABILIZATION] = {.in_time = false, .of_gradients = true},
    [RELAXATION_PSEUDO] = {.in_time = true, .of_gradients = true},
};

static void fix_unknowns(Scheme *scheme, bool constants_are_free) {
    const Discretization *d = scheme->discretization;
    const Boundary *boundary = d->boundary;
    scheme->is_fixed = NEW(bool, d->size);
    scheme->pinned = NEW(int, boundary->piece_count);
    for (int i = 0; i < boundary->fixed_count; i++)
        for (int c = 0; c < 2; c++)
            scheme->is_fixed[2 * boundary->fixed[i].node + c] = true;
    for (int piece = 0; piece < boundary->piece_count; piece++)
        if (constants_are_free && boundary->pieces[piece].enclosed) {
            const int unknown = d->velocity_size + boundary->pieces[piece].first_pressure;
            scheme->pinned[scheme->pinned_count++] = unknown;
            scheme->is_fixed[unknown] = true;
        }
}

Scheme *scheme_create(const Discretization *discretization, int steps, double epsilon) {
    const Case *the_case = discretization->the_case;
    const bool in_time = relaxations[the_case->relaxation].in_time;
    const bool of_gradients = relaxations[the_case->relaxation].of_gradients;
    const double k = the_case->final_time / steps;
    const double s = epsilon > 0 && the_case->pressure_scaling == SCALING_PRINTED ? 1 : k;
    Scheme *scheme = NEW(Scheme, 1);
    *scheme = (Scheme){
        .discretization = discretization,
        .steps = steps,
        .k = k,
        .viscosity = the_case->viscosity,
        .epsilon = epsilon,
        .pressure_scale = s,
        .convection = the_case->convection,
        .pairing =
            of_gradients ? discretization->pressure_stiffness : discretization->pressure_mass,
        .relaxation_factor = (in_time ? epsilon / k : epsilon) / s,
        .has_memory = in_time,
    };
    fix_unknowns(scheme, epsilon == 0 || of_gradients);
    return scheme;
}

void scheme_destroy(Scheme *scheme) {
    if (!scheme)
        return;
    free(scheme->pinned);
    free(scheme->is_fixed);
    free(scheme);
}

void scheme_start(const Scheme *scheme, int lanes, double *state) {
    const Discretization *d = scheme->discretization;
    for (int i = 0; i < d->size; i++)
        for (int lane = 0; lane < lanes; lane++)
            *state++ = (i < d->velocity_size ? 1 : scheme->pressure_scale) * d->initial[i];
}

void scheme_constrain(const Scheme *scheme, const Step *step, const double *old, double *state) {
    const Boundary *boundary = scheme->discretization->boundary;
    const size_t lanes = step->lanes;
    for (int i = 0; i < boundary->fixed_count; i++)
        for (int c = 0; c < 2; c++) {
            const double value = step->boundary[2 * i + c];
            double *entry = state + (2 * boundary->fixed[i].node + c) * lanes;
            for (size_t lane = 0; lane < lanes; lane++)
                entry[lane] = value;
        }
    for (int i = 0; i < scheme->pinned_count; i++)
        for (size_t lane = 0; lane < lanes; lane++)
            state[scheme->pinned[i] * lanes + lane] = old[scheme->pinned[i] * lanes + lane];
}
