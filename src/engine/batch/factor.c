#include "engine/batch/factor.h"

#include <math.h>
#include <stdlib.h>

#include "base/memory.h"
#include "engine/batch/lu.h"
#include "engine/batch/profile.h"

/* A pass of refinement must gain at least three digits. */
static const double WORST_ROUNDING = 1e-3;

/* A trial solves for known vectors, a lane each. */
enum { SMOOTH_VELOCITY, ROUGH_VELOCITY, SMOOTH_PRESSURE, ROUGH_PRESSURE, TRIALS };
enum { LANES = NARROWEST_LANES };

static double *known_solutions(const Scheme *scheme) {
    const Discretization *d = scheme->discretization;
    const double wavenumber = 4 / sqrt(mesh_area(d->mesh));
    double *known = NEW(double, (size_t)d->size *LANES);
    for (int i = 0; i < d->size; i++) {
        const bool is_velocity = i < d->velocity_size;
        const double *point =
            is_velocity ? d->velocity->points[i / 2] : d->pressure->points[i - d->velocity_size];
        double *pair =
            known + (size_t)i * LANES + (is_velocity ? SMOOTH_VELOCITY : SMOOTH_PRESSURE);
        const double phase = wavenumber * (point[0] + 0.7 * point[1]) + (is_velocity ? i % 2 : 0);
        pair[0] = scheme->is_fixed[i] ? 0 : sin(phase);
        pair[1] = scheme->is_fixed[i] ? 0 : sin(1 + (double)i * i);
    }
    return known;
}

static double mean_diagonal(const Sparse *matrix) {
    double sum = 0;
    for (int i = 0; i < matrix->rows; i++)
        sum += matrix->value[sparse_find(matrix, i, i)];
    return sum / matrix->rows;
}

/* A pressure that the next step remembers counts as it does in the scheme's energy. */
static double weight_of_pressure(const Scheme *scheme) {
    if (!scheme->has_memory)
        return 0;
    return scheme->relaxation_factor * mean_diagonal(scheme->pairing) /
           mean_diagonal(scheme->discretization->mass);
}

static double sum_of_squares(const double *lanes, int first, int end, int lane) {
    double sum = 0;
    for (size_t i = first; i < (size_t)end; i++)
        sum += lanes[i * LANES + lane] * lanes[i * LANES + lane];
    return sum;
}

static double *solution_errors(const Factor *factor, const Sparse *matrix, const Kernels *kernels,
                               const double *known) {
    const size_t count = (size_t)matrix->rows * LANES;
    double *x = NEW_ALIGNED(double, count);
    float *narrow = NEW_ALIGNED(float, count);
    sparse_multiply(matrix, LANES, known, x);
    for (size_t i = 0; i < count; i++)
        narrow[i] = (float)x[i];
    kernels->solve(factor->pattern, factor->lower, factor->upper,
                   factor->in_double ? (void *)x : (void *)narrow);
    for (size_t i = 0; i < count; i++)
        x[i] = (factor->in_double ? x[i] : narrow[i]) - known[i];
    free(narrow);
    return x;
}

/* Measures the factor's rounding, and says whether it will do. */
static bool try_factor(Factor *factor, const Scheme *scheme, const Sparse *matrix,
                       const KernelFamily *family) {
    const Discretization *d = scheme->discretization;
    const int velocities = d->velocity_size;
    const double weight = weight_of_pressure(scheme);
    double *known = known_solutions(scheme);
    double *errors =
        solution_errors(factor, matrix, kernels_for(family, LANES, factor->in_double), known);
    boundary_center_pressure(d->boundary, LANES, errors + (size_t)velocities * LANES);
    double rounding[TRIALS], in_pressure[TRIALS];
    for (int lane = 0; lane < TRIALS; lane++) {
        const double size = fmax(sum_of_squares(known, 0, d->size, lane), 1e-300);
        in_pressure[lane] = sum_of_squares(errors, velocities, d->size, lane) / size;
        rounding[lane] =
            sqrt(sum_of_squares(errors, 0, velocities, lane) / size + weight * in_pressure[lane]);
    }
    free(known);
    free(errors);
    factor->velocity_rounding = hypot(rounding[SMOOTH_VELOCITY], rounding[ROUGH_VELOCITY]);
    factor->pressure_rounding = hypot(rounding[SMOOTH_PRESSURE], rounding[ROUGH_PRESSURE]);
    /* A singular saddle point shows only in its pressure. */
    const bool regular = scheme->epsilon > 0 || sqrt(in_pressure[ROUGH_PRESSURE]) < WORST_ROUNDING;
    const double length = sqrt(mesh_area(d->mesh)); /* a pressure Q is a velocity times a length */
    return regular &&
           factor->velocity_rounding + length * factor->pressure_rounding < WORST_ROUNDING;
}

static void pack(Factor *factor, const Lu *lu, bool in_double) {
    const size_t real_size = in_double ? sizeof(double) : sizeof(float);
    free(factor->lower);
    factor->in_double = in_double;
    factor->lower = memory_new_aligned(factor_bytes(factor), 1);
    factor->upper = (char *)factor->lower + factor->pattern->lower_count * real_size;
    lu_pack(lu, in_double, factor->lower, factor->upper);
}

Factor *factor_create(const StepSystem *system, const Pattern *pattern, const KernelFamily *family,
                      const double *wind) {
    const Scheme *scheme = system->scheme;
    profile_begin(EVENT_FACTOR);
    Sparse matrix = *system->matrix;
    matrix.value = NEW(double, matrix.start[matrix.rows]);
    step_system_values(system, wind, true, matrix.value);
    Lu *lu = lu_create(pattern, &matrix, kernels_for(family, LANES, true));
    Factor *factor = NEW(Factor, 1);
    factor->pattern = pattern;
    const Mesh *mesh = scheme->discretization->mesh;
    factor->spacing = sqrt(mesh_area(mesh) / mesh->triangle_count);
    factor->wind = COPY(double, wind, scheme->discretization->velocity_size);
    bool accurate = false;
    for (int in_double = scheme->convection == CONVECTION_NONE; in_double < 2 && !accurate;
         in_double++) {
        pack(factor, lu, in_double);
        accurate = try_factor(factor, scheme, &matrix, family);
    }
    lu_destroy(lu);
    free(matrix.value);
    profile_end(EVENT_FACTOR, 0);
    if (!accurate)
        factor_destroy(factor);
    return accurate ? factor : NULL;
}

void factor_destroy(Factor *factor) {
    if (!factor)
        return;
    free(factor->wind);
    free(factor->lower);
    free(factor);
}

size_t factor_bytes(const Factor *factor) {
    return (factor->pattern->lower_count + factor->pattern->upper_count) *
           (factor->in_double ? sizeof(double) : sizeof(float));
}
