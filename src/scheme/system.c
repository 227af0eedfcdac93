#include "scheme/system.h"

#include <stdlib.h>
#include <string.h>

#include "base/memory.h"

enum { NO_SLOT = -1 };

/* [test component][trial component][test node][trial node] */
typedef double LocalMatrix[2][2][MAX_ELEMENT_NODES][MAX_ELEMENT_NODES];

/* Only Newton's method for implicit convection couples u with v. */
static bool couples(const Scheme *scheme, int test, int trial) {
    return test == trial || scheme->convection == CONVECTION_IMPLICIT;
}

static void add_pressure_terms(const Scheme *scheme, Triplets *triplets) {
    const Discretization *d = scheme->discretization;
    const Placement pressure = {d->velocity_size, 1};
    for (int c = 0; c < 2; c++) {
        const Sparse *divergence = d->divergence[c];
        triplets_add_block(triplets, divergence, 1, pressure, (Placement){c, 2});
        for (int q = 0; q < divergence->rows; q++)
            for (int at = divergence->start[q]; at < divergence->start[q + 1]; at++)
                triplets_add(triplets, 2 * divergence->column[at] + c, d->velocity_size + q,
                             -divergence->value[at]);
    }
    triplets_add_block(triplets, scheme->pairing, scheme->relaxation_factor, pressure, pressure);
}

static Sparse *assemble_constant_part(const Scheme *scheme) {
    const Discretization *d = scheme->discretization;
    Triplets triplets = {0};
    for (int c = 0; c < 2; c++) {
        const Placement own = {c, 2}, other = {1 - c, 2};
        triplets_add_block(&triplets, d->mass, 1, own, own);
        triplets_add_block(&triplets, d->stiffness, scheme->k * scheme->viscosity, own, own);
        if (couples(scheme, c, 1 - c))
            triplets_add_block(&triplets, d->mass, 0, own, other);
    }
    add_pressure_terms(scheme, &triplets);
    size_t kept = 0;
    for (size_t i = 0; i < triplets.count; i++)
        if (!scheme->is_fixed[triplets.entries[i].row])
            triplets.entries[kept++] = triplets.entries[i];
    triplets.count = kept;
    for (int i = 0; i < d->size; i++)
        if (scheme->is_fixed[i])
            triplets_add(&triplets, i, i, 1);
    return sparse_create(d->size, d->size, &triplets);
}

/* The slots come in the order in which scatter() takes them. */
static int *find_slots(const Scheme *scheme, const Sparse *matrix) {
    const Space *space = scheme->discretization->velocity;
    const int size = space->element_size, blocks = couples(scheme, 0, 1) ? 4 : 2;
    int *slots = NEW(int, (size_t)space->mesh->triangle_count *blocks *size *size);
    int *slot = slots;
    for (int t = 0; t < space->mesh->triangle_count; t++)
        for (int block = 0; block < 4; block++)
            for (int i = 0; i < size && couples(scheme, block / 2, block % 2); i++)
                for (int j = 0; j < size; j++) {
                    const int row = 2 * space->nodes[t][i] + block / 2;
                    const int column = 2 * space->nodes[t][j] + block % 2;
                    *slot++ = scheme->is_fixed[row] ? NO_SLOT : sparse_find(matrix, row, column);
                }
    return slots;
}

static const int *scatter(const Scheme *scheme, LocalMatrix local, const int *slot,
                          double *values) {
    const int size = scheme->discretization->velocity->element_size;
    for (int block = 0; block < 4; block++)
        for (int i = 0; i < size && couples(scheme, block / 2, block % 2); i++)
            for (int j = 0; j < size; j++, slot++)
                if (*slot != NO_SLOT)
                    values[*slot] += local[block / 2][block % 2][i][j];
    return slot;
}

StepSystem *step_system_create(const Scheme *scheme) {
    StepSystem *system = NEW(StepSystem, 1);
    system->scheme = scheme;
    system->matrix = assemble_constant_part(scheme);
    if (scheme->convection != CONVECTION_NONE)
        system->slots = find_slots(scheme, system->matrix);
    return system;
}

void step_system_destroy(StepSystem *system) {
    if (!system)
        return;
    sparse_destroy(system->matrix);
    free(system->slots);
    free(system);
}

static void add_tested(double block[MAX_ELEMENT_NODES][MAX_ELEMENT_NODES], const double *test,
                       double weight, const double *trial) {
    for (int i = 0; i < MAX_ELEMENT_NODES; i++)
        for (int j = 0; j < MAX_ELEMENT_NODES; j++)
            block[i][j] += weight * test[i] * trial[j];
}

/* One quadrature point's share of b(w, V, phi) = ((w . grad) V + (div w) V / 2, phi), and of
 * b(V, w, phi) if `reaction`. `w` is [component][Derivative]. */
static void add_point(const Shapes *shapes, double w[2][3], double weight, bool reaction,
                      LocalMatrix local) {
    const double *value = shapes->of[SHAPE_VALUE];
    const double half_divergence = 0.5 * (w[0][SHAPE_DX] + w[1][SHAPE_DY]);
    double trial[MAX_ELEMENT_NODES];
    for (int j = 0; j < MAX_ELEMENT_NODES; j++)
        trial[j] = w[0][SHAPE_VALUE] * shapes->of[SHAPE_DX][j] +
                   w[1][SHAPE_VALUE] * shapes->of[SHAPE_DY][j] + half_divergence * value[j];
    add_tested(local[0][0], value, weight, trial);
    add_tested(local[1][1], value, weight, trial);
    for (int c = 0; c < 2 && reaction; c++)
        for (int axis = 0; axis < 2; axis++) {
            for (int j = 0; j < MAX_ELEMENT_NODES; j++)
                trial[j] = value[j] * w[c][SHAPE_DX + axis] +
                           0.5 * shapes->of[SHAPE_DX + axis][j] * w[c][SHAPE_VALUE];
            add_tested(local[c][axis], value, weight, trial);
        }
}

void step_system_values(const StepSystem *system, const double *wind, bool jacobian,
                        double *values) {
    const Scheme *scheme = system->scheme;
    const Sparse *matrix = system->matrix;
    memcpy(values, matrix->value, matrix->start[matrix->rows] * sizeof *values);
    if (scheme->convection == CONVECTION_NONE)
        return;
    const Space *space = scheme->discretization->velocity;
    const bool reaction = jacobian && scheme->convection == CONVECTION_IMPLICIT;
    const Rule rule = rule_of_degree_5();
    const int *slot = system->slots;
    for (int t = 0; t < space->mesh->triangle_count; t++) {
        const Geometry geometry = element_geometry(space->mesh, t);
        LocalMatrix local = {{{{0}}}};
        for (int q = 0; q < rule.count; q++) {
            const Shapes shapes = element_shapes(space->degree, &geometry, rule.point[q]);
            double w[2][3] = {{0}};
            for (int i = 0; i < space->element_size; i++)
                for (int c = 0; c < 2; c++)
                    for (int derivative = 0; derivative < 3; derivative++)
                        w[c][derivative] +=
                            wind[2 * space->nodes[t][i] + c] * shapes.of[derivative][i];
            add_point(&shapes, w, scheme->k * geometry.area * rule.weight[q], reaction, local);
        }
        slot = scatter(scheme, local, slot, values);
    }
}

void step_system_right_side(const StepSystem *system, const Step *step, const double *old,
                            double *right) {
    const Scheme *scheme = system->scheme;
    const Discretization *d = scheme->discretization;
    double *source = NEW(double, d->velocity_size), *mass_rows = right + d->velocity_size;
    for (int i = 0; i < d->velocity_size; i++)
        source[i] = old[i] + step->load[i];
    sparse_multiply(d->mass, 2, source, right);
    free(source);
    const double memory = scheme->has_memory ? scheme->relaxation_factor : 0;
    sparse_multiply(scheme->pairing, 1, old + d->velocity_size, mass_rows);
    for (int q = 0; q < d->pressure->node_count; q++)
        mass_rows[q] = memory * mass_rows[q] + step->sink[q];
    scheme_constrain(scheme, step, old, right);
}
