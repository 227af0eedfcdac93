#include "fem/projection.h"

#include "base/memory.h"
#include "fem/forms.h"
#include "fem/petsc_bridge.h"

static Status value_at(const Formula *formula, const double point[2], double *value, Error *error) {
    const double variables[VAR_COUNT] = {[VAR_X] = point[0], [VAR_Y] = point[1]};
    return formula_finite_value(formula, variables, value, error);
}

static Status value_in(const Space *space, const Formula *formula, int triangle,
                       const double lambda[3], double *value, Error *error) {
    double point[2];
    element_position(space->mesh, triangle, lambda, point);
    return value_at(formula, point, value, error);
}

/* The Laplacian of a shape function, which is constant. */
static double laplacian(const Space *space, const Geometry *geometry, int local) {
    const double *a = geometry->gradient[local < 3 ? local : (local + 1) % 3];
    const double *b = geometry->gradient[local < 3 ? local : (local + 2) % 3];
    return (space->degree - 1) * (local < 3 ? 4 : 8) * (a[0] * b[0] + a[1] * b[1]);
}

/* Adds (f, phi), or for Ritz -(f, Laplacian phi), over one triangle. */
static Status add_interior(const Space *space, const Formula *formula, bool ritz, int triangle,
                           double *right, Error *error) {
    const Rule rule = rule_of_degree_8();
    const Geometry geometry = element_geometry(space->mesh, triangle);
    for (int q = 0; q < rule.count; q++) {
        double value, shapes[MAX_ELEMENT_NODES];
        TRY(value_in(space, formula, triangle, rule.point[q], &value, error));
        element_values(space->degree, rule.point[q], shapes);
        for (int i = 0; i < space->element_size; i++)
            right[space->nodes[triangle][i]] +=
                geometry.area * rule.weight[q] * value *
                (ritz ? -laplacian(space, &geometry, i) : shapes[i]);
    }
    return STATUS_OK;
}

/* The rest of (grad f, grad phi) integrated by parts, which needs no derivative of the formula. */
static Status add_sides(const Space *space, const Formula *formula, int triangle, double *right,
                        Error *error) {
    const Geometry geometry = element_geometry(space->mesh, triangle);
    for (int side = 0; side < 3; side++)
        for (int q = 0; q < GAUSS_POINTS; q++) {
            double value, lambda[3] = {0};
            lambda[(side + 1) % 3] = gauss_point[q];
            lambda[(side + 2) % 3] = 1 - gauss_point[q];
            TRY(value_in(space, formula, triangle, lambda, &value, error));
            const Shapes shapes = element_shapes(space->degree, &geometry, lambda);
            const double *inward = geometry.gradient[side]; /* the side's length over 2 area */
            for (int i = 0; i < space->element_size; i++)
                right[space->nodes[triangle][i]] -=
                    2 * geometry.area * gauss_weight[q] * value *
                    (shapes.of[SHAPE_DX][i] * inward[0] + shapes.of[SHAPE_DY][i] * inward[1]);
        }
    return STATUS_OK;
}

static Status interpolate_boundary(const Space *space, const Formula *formula, Sparse *matrix,
                                   double *right, Error *error) {
    const Mesh *mesh = space->mesh;
    for (int t = 0; t < mesh->triangle_count; t++)
        for (int side = 0; side < 3; side++) {
            if (mesh->edge_part[mesh->triangle_edges[t][side]] == EDGE_INTERIOR)
                continue;
            for (int i = 0; i <= space->degree; i++) {
                const int node = space_side_node(space, t, side, i);
                for (int at = matrix->start[node]; at < matrix->start[node + 1]; at++)
                    matrix->value[at] = matrix->column[at] == node;
                TRY(value_at(formula, space->points[node], &right[node], error));
            }
        }
    return STATUS_OK;
}

typedef struct {
    Mat matrix;
    Vec right, solution;
    KSP solver;
} System;

/* Both matrices are definite, so PETSc's own LU needs no pivoting. */
static PetscErrorCode solve(System *system, const Sparse *sparse, const double *right,
                            double *values) {
    PC factor;
    PetscCall(petsc_matrix_create(sparse, &system->matrix));
    PetscCall(VecCreateSeqWithArray(PETSC_COMM_SELF, 1, sparse->rows, right, &system->right));
    PetscCall(VecCreateSeqWithArray(PETSC_COMM_SELF, 1, sparse->rows, values, &system->solution));
    PetscCall(KSPCreate(PETSC_COMM_SELF, &system->solver));
    PetscCall(KSPSetOperators(system->solver, system->matrix, system->matrix));
    PetscCall(KSPSetType(system->solver, KSPPREONLY));
    PetscCall(KSPSetErrorIfNotConverged(system->solver, PETSC_TRUE));
    PetscCall(KSPGetPC(system->solver, &factor));
    PetscCall(PCSetType(factor, PCLU));
    PetscCall(PCFactorSetZeroPivot(factor, 0));
    return KSPSolve(system->solver, system->right, system->solution);
}

static Status project(const Space *space, const Formula *formula, bool ritz, Sparse *matrix,
                      double *right, double *values, Error *error) {
    for (int t = 0; t < space->mesh->triangle_count; t++) {
        TRY(add_interior(space, formula, ritz, t, right, error));
        if (ritz)
            TRY(add_sides(space, formula, t, right, error));
    }
    if (ritz)
        TRY(interpolate_boundary(space, formula, matrix, right, error));
    System system = {0};
    const PetscErrorCode code = solve(&system, matrix, right, values);
    (void)KSPDestroy(&system.solver);
    (void)VecDestroy(&system.solution);
    (void)VecDestroy(&system.right);
    (void)MatDestroy(&system.matrix);
    TRY_PETSC(error, code);
    return STATUS_OK;
}

Status project_formula(const Space *space, const Formula *formula, Projection projection,
                       double *values, Error *error) {
    const bool constant = !formula_uses(formula, VAR_BIT(VAR_X) | VAR_BIT(VAR_Y));
    if (constant || projection == PROJECTION_INTERPOLATE) {
        for (int node = 0; node < space->node_count; node++)
            TRY(value_at(formula, space->points[node], &values[node], error));
        return STATUS_OK;
    }
    const bool ritz = projection == PROJECTION_RITZ;
    Sparse *matrix = ritz ? form_stiffness(space) : form_mass(space);
    double *right = NEW(double, space->node_count);
    const Status status = project(space, formula, ritz, matrix, right, values, error);
    free(right);
    sparse_destroy(matrix);
    return status;
}
