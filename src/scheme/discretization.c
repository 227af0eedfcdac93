#include "scheme/discretization.h"

#include <math.h>
#include <stdlib.h>

#include "base/memory.h"
#include "fem/forms.h"
#include "fem/projection.h"

int element_velocity_degree(Element element) {
    return element == ELEMENT_P1P1 ? 1 : 2;
}

int element_pressure_degree(Element element) {
    return element == ELEMENT_P2P2 ? 2 : 1;
}

static Status project_initial_state(Discretization *d, Error *error) {
    const Case *the_case = d->the_case;
    const Projection projection = the_case->initial_projection;
    double *component = NEW(double, d->velocity->node_count);
    Status status = STATUS_OK;
    for (int c = 0; c < 2 && status == STATUS_OK; c++) {
        status = project_formula(d->velocity, the_case->initial[c], projection, component, error);
        for (int node = 0; node < d->velocity->node_count; node++)
            d->initial[2 * node + c] = component[node];
    }
    free(component);
    TRY(status);
    double *pressure = d->initial + d->velocity_size;
    TRY(project_formula(d->pressure, the_case->initial[2], projection, pressure, error));
    boundary_center_pressure(d->boundary, 1, pressure);
    return STATUS_OK;
}

static Status sample_mode(Discretization *d, int i, int j, Error *error) {
    const Case *the_case = d->the_case;
    double variables[VAR_COUNT] = {[VAR_I] = i, [VAR_J] = j}, eigenvalue;
    TRY(formula_finite_value(the_case->noise_eigenvalue, variables, &eigenvalue, error));
    const double amplitude = sqrt(eigenvalue);
    double *shape = d->mode_shapes + (i - 1) * the_case->noise_modes + j - 1;
    for (int node = 0; node < d->velocity->node_count; node++, shape += d->mode_count) {
        variables[VAR_X] = d->velocity->points[node][0];
        variables[VAR_Y] = d->velocity->points[node][1];
        TRY(formula_finite_value(the_case->noise_function, variables, shape, error));
        *shape *= amplitude;
    }
    return STATUS_OK;
}

Status discretization_create(const Case *the_case, const Mesh *mesh, Element element,
                             Discretization **created, Error *error) {
    Discretization *d = *created = NEW(Discretization, 1);
    d->the_case = the_case;
    d->mesh = mesh;
    d->element = element;
    d->velocity = space_create(mesh, element_velocity_degree(element));
    d->pressure = space_create(mesh, element_pressure_degree(element));
    d->velocity_size = 2 * d->velocity->node_count;
    d->size = d->velocity_size + d->pressure->node_count;

    d->mass = form_mass(d->velocity);
    d->stiffness = form_stiffness(d->velocity);
    for (int c = 0; c < 2; c++)
        d->divergence[c] = form_product(d->pressure, SHAPE_VALUE, d->velocity, SHAPE_DX + c);
    d->pressure_mass = form_mass(d->pressure);
    d->pressure_stiffness = form_stiffness(d->pressure);
    d->boundary =
        boundary_create(the_case, d->velocity, d->pressure, d->pressure_mass, d->divergence);

    d->initial = NEW(double, d->size);
    TRY(project_initial_state(d, error));

    d->mode_count = the_case->noise_modes * the_case->noise_modes;
    d->mode_shapes = NEW(double, (size_t)d->velocity->node_count * d->mode_count);
    for (int i = 1; i <= the_case->noise_modes; i++)
        for (int j = 1; j <= the_case->noise_modes; j++)
            TRY(sample_mode(d, i, j, error));
    return STATUS_OK;
}

void discretization_destroy(Discretization *discretization) {
    if (!discretization)
        return;
    free(discretization->mode_shapes);
    free(discretization->initial);
    boundary_destroy(discretization->boundary);
    sparse_destroy(discretization->pressure_stiffness);
    sparse_destroy(discretization->pressure_mass);
    sparse_destroy(discretization->divergence[1]);
    sparse_destroy(discretization->divergence[0]);
    sparse_destroy(discretization->stiffness);
    sparse_destroy(discretization->mass);
    space_destroy(discretization->pressure);
    space_destroy(discretization->velocity);
    free(discretization);
}
