/* Every variant of the matrix-free kernels, against the assembled system of the PETSc engine. */
#include "engine/batch/factor.h"
#include "problem.h"

typedef struct {
    const Scheme *scheme;
    const StepSystem *system;
    const Sweep *sweep;
    const Kernels *kernels;
    const KernelFamily *family;
    size_t size, lanes, lane; /* the last is the one that is checked */
    double tolerance;         /* of the corrections' precision */
    uint64_t seed;
} Trial;

static void *as_corrections(const Trial *t, const double *values) {
    void *vector = memory_new_aligned(t->size * t->lanes, t->kernels->real_size);
    for (size_t i = 0; i < t->size * t->lanes; i++)
        if (t->kernels->real_size == sizeof(float))
            ((float *)vector)[i] = (float)values[i];
        else
            ((double *)vector)[i] = values[i];
    return vector;
}

static double *lane_of(const Trial *t, const void *vector, size_t real_size) {
    double *lane = NEW(double, t->size);
    for (size_t i = 0, at = t->lane; i < t->size; i++, at += t->lanes)
        lane[i] =
            real_size == sizeof(float) ? ((const float *)vector)[at] : ((const double *)vector)[at];
    return lane;
}

/* The matrix with this wind, times x. */
static double *apply_matrix(const Trial *t, const double *wind, bool jacobian, const double *x) {
    Sparse matrix = *t->system->matrix;
    matrix.value = NEW(double, matrix.start[matrix.rows]);
    step_system_values(t->system, wind, jacobian, matrix.value);
    double *product = NEW(double, t->size);
    sparse_multiply(&matrix, 1, x, product);
    free(matrix.value);
    return product;
}

/* That the lane of `vector` is scale (a - b), and 0 where fixed. Frees all three. */
static void assert_difference(const Trial *t, void *vector, double scale, double *a, double *b,
                              double tolerance) {
    double *found = lane_of(t, vector, t->kernels->real_size), largest = 0;
    for (size_t i = 0; i < t->size; i++)
        largest = fmax(largest, t->scheme->is_fixed[i] ? 0 : fabs(scale * (a[i] - b[i])));
    assert_true(largest > 0);
    for (size_t i = 0; i < t->size; i++)
        assert_close(found[i], t->scheme->is_fixed[i] ? 0 : scale * (a[i] - b[i]),
                     tolerance * largest);
    free(found);
    free(vector);
    free(a);
    free(b);
}

static void check_residual(Trial *t, void (*kernel)(ResidualTask *)) {
    const size_t count = t->size * t->lanes;
    double *old = random_values(count, &t->seed), *base = random_values(count, &t->seed);
    double *load = random_values(count, &t->seed), *data = random_values(t->size, &t->seed);
    const Step step = {1, (int)t->lanes, (int)t->lanes, load, data, data};
    scheme_constrain(t->scheme, &step, old, base);
    ResidualTask task = {
        .sweep = t->sweep, .scheme = t->scheme, .step = &step, .old = old, .base = base};
    task.scale[t->lane] = 3;
    task.scratch = NEW_ALIGNED(double, SLOT_ROWS *count);
    task.residual = as_corrections(t, old);
    kernel(&task);

    double *before = lane_of(t, old, sizeof *old), *x = lane_of(t, base, sizeof *base);
    double *own_load = lane_of(t, load, sizeof *load), *right = NEW(double, t->size);
    step_system_right_side(t->system, &(Step){1, 1, 1, own_load, data, data}, before, right);
    const double *wind = t->scheme->convection == CONVECTION_IMPLICIT ? x : before;
    assert_difference(t, task.residual, 3, right, apply_matrix(t, wind, false, x), t->tolerance);
    double *const arrays[] = {old, base, load, data, task.scratch, before, x, own_load};
    for (int i = 0; i < LENGTH(arrays); i++)
        free(arrays[i]);
}

static void check_convection(Trial *t) {
    const size_t count = t->size * t->lanes;
    double *wind = random_values(count, &t->seed), *in = random_values(count, &t->seed);
    double *own_wind = lane_of(t, wind, sizeof *wind), *x = lane_of(t, in, sizeof *in),
           *calm = NEW(double, t->size);
    void *narrow_wind = as_corrections(t, wind), *narrow_in = as_corrections(t, in),
         *out = as_corrections(t, in);
    LaneValues scale = {0};
    scale[t->lane] = -2;
    t->kernels->convect(t->sweep, t->scheme, narrow_wind, narrow_in, scale, out);
    assert_difference(t, out, -2, apply_matrix(t, own_wind, true, x),
                      apply_matrix(t, calm, true, x), 100 * t->tolerance);
    void *const arrays[] = {wind, in, own_wind, x, calm, narrow_wind, narrow_in};
    for (int i = 0; i < LENGTH(arrays); i++)
        free(arrays[i]);
}

static void check_solve(Trial *t, const Factor *factor) {
    double *x = random_values(t->size, &t->seed), *spread = NEW(double, t->size * t->lanes);
    for (size_t i = 0; i < t->size; i++)
        x[i] =
            t->scheme->is_fixed[i] || (int)i >= t->scheme->discretization->velocity_size ? 0 : x[i];
    double *right = apply_matrix(t, factor->wind, true, x);
    for (size_t i = 0; i < t->size; i++)
        spread[i * t->lanes + t->lane] = right[i];
    void *vector = as_corrections(t, spread);
    t->kernels->solve(factor->pattern, factor->lower, factor->upper, vector);
    assert_difference(t, vector, 1, x, NEW(double, t->size), 5000 * t->tolerance);
    free(spread);
    free(right);
}

static void check_family(Trial *t) {
    Pattern *pattern = pattern_create(t->scheme, t->family->in_float[0]->panel_width);
    double *wind = random_values(t->size, &t->seed);
    for (size_t i = 0; i < t->size; i++)
        wind[i] *= 0.1;
    Factor *factor = factor_create(t->system, pattern, t->family, wind);
    assert_non_null(factor);
    assert_int_equal(factor->in_double, t->scheme->convection == CONVECTION_NONE);
    for (int i = 0; i < 2 * t->family->width_count; i++) {
        const bool in_double = i % 2;
        t->kernels = (in_double ? t->family->in_double : t->family->in_float)[i / 2];
        t->lanes = t->kernels->lanes;
        t->lane = t->lanes - 1 - t->seed % 8;
        t->tolerance = in_double ? 1e-13 : 2e-6;
        check_residual(t, t->kernels->exact_residual);
        check_residual(t, t->kernels->rough_residual);
        if (t->scheme->convection != CONVECTION_NONE)
            check_convection(t);
        if (in_double == factor->in_double)
            check_solve(t, factor);
    }
    factor_destroy(factor);
    pattern_destroy(pattern);
    free(wind);
}

static void check_scheme(const char *example, const char *options, double epsilon) {
    const Loaded loaded = load_example(example, options);
    Discretization *d;
    Error error;
    assert_ok(
        discretization_create(loaded.the_case, loaded.mesh, loaded.the_case->element, &d, &error),
        error);
    Scheme *scheme = scheme_create(d, 20, epsilon);
    StepSystem *system = step_system_create(scheme);
    Sweep *sweep = sweep_create(d);
    Trial trial = {.scheme = scheme, .system = system, .sweep = sweep, .size = d->size, .seed = 5};
    assert_non_null(kernel_family(KERNEL_BASELINE));
    for (KernelKind kind = KERNEL_AVX512; kind <= KERNEL_BASELINE; kind++) {
        trial.family = kernel_family(kind);
        if (trial.family)
            check_family(&trial);
    }
    sweep_destroy(sweep);
    step_system_destroy(system);
    scheme_destroy(scheme);
    discretization_destroy(d);
    unload(loaded);
}

TEST(saddle_points_enclosed_and_with_an_outflow) {
    check_scheme("cavity_implicit", "", 0);
    check_scheme("cylinder_penalty", "", 0);
}

TEST(each_element_relaxation_and_convection) {
    static const char *const elements[] = {"p2p1", "p1p1", "p2p2"};
    static const char *const convections[] = {"linear", "implicit", "none"};
    static const char *const relaxations[] = {"artificial", "penalty", "stabilization", "pseudo"};
    for (int i = 0; i < 12; i++) {
        char *options = text_format("-element %s -relaxation %s -convection %s", elements[i % 3],
                                    relaxations[i % 4], convections[i / 3 % 3]);
        check_scheme("cavity_implicit", options, 0.01);
        free(options);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(saddle_points_enclosed_and_with_an_outflow),
        cmocka_unit_test(each_element_relaxation_and_convection),
    };
    return cmocka_run_group_tests(tests, start_petsc, stop_petsc);
}
