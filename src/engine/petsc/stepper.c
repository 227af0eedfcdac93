#include "engine/petsc/stepper.h"

#include <petscsnes.h>

#include "base/memory.h"
#include "engine/petsc/solver.h"

/* Beyond this many iterations a new factor is cheaper than going on with the old one. */
enum { STALE_ITERATIONS = 12, MAX_NEWTON = 30, MAX_PICARD = 300 };

struct PetscStepper {
    const Scheme *scheme;
    StepSystem *system;
    double tolerance; /* of one step, relative */
    Mat matrix;
    Vec right, solution;
    SNES newton; /* also the owner of `linear` */
    KSP linear;
    bool iterates;     /* an old factor is only a preconditioner: `linear` must correct it */
    bool stale;        /* the factor has stopped paying */
    Sparse convected;  /* the matrix with the iterate as its wind, for Newton's residual */
    const char *cause; /* of the last solve that failed, or NULL */
};

static PetscErrorCode assemble(PetscStepper *stepper, const double *wind, bool jacobian) {
    PetscScalar *values;
    PetscCall(MatSeqAIJGetArray(stepper->matrix, &values));
    step_system_values(stepper->system, wind, jacobian, values);
    PetscCall(MatSeqAIJRestoreArray(stepper->matrix, &values));
    PetscCall(MatAssemblyBegin(stepper->matrix, MAT_FINAL_ASSEMBLY));
    return MatAssemblyEnd(stepper->matrix, MAT_FINAL_ASSEMBLY);
}

static PetscErrorCode assemble_at(PetscStepper *stepper, Vec wind, bool jacobian) {
    const PetscScalar *entries;
    PetscCall(VecGetArrayRead(wind, &entries));
    PetscCall(assemble(stepper, entries, jacobian));
    return VecRestoreArrayRead(wind, &entries);
}

/* A(x) x, from which SNES subtracts the right side. */
static PetscErrorCode newton_function(SNES newton, Vec x, Vec result, void *context) {
    PetscStepper *stepper = context;
    const PetscScalar *in;
    PetscScalar *out;
    (void)newton;
    PetscCall(VecGetArrayRead(x, &in));
    PetscCall(VecGetArray(result, &out));
    step_system_values(stepper->system, in, false, stepper->convected.value);
    sparse_multiply(&stepper->convected, 1, in, out);
    PetscCall(VecRestoreArray(result, &out));
    return VecRestoreArrayRead(x, &in);
}

static PetscErrorCode newton_jacobian(SNES newton, Vec x, Mat matrix, Mat preconditioner,
                                      void *context) {
    (void)newton, (void)preconditioner;
    PetscCall(assemble_at(context, x, true));
    PetscCall(MatAssemblyBegin(matrix, MAT_FINAL_ASSEMBLY)); /* differs under -snes_mf_operator */
    return MatAssemblyEnd(matrix, MAT_FINAL_ASSEMBLY);
}

static PetscErrorCode configure(SNES newton, double tolerance, bool nonlinear, KSP *linear) {
    PetscCall(SNESGetKSP(newton, linear));
    PetscCall(solver_set_defaults(*linear, nonlinear ? 1e-5 : tolerance));
    /* Newton stops on the size of its step, which measures the error; a residual does not. */
    PetscCall(SNESSetTolerances(newton, 1e-300, 1e-15, tolerance, MAX_NEWTON, 100 * MAX_NEWTON));
    return nonlinear ? SNESSetFromOptions(newton) : KSPSetFromOptions(*linear);
}

Status petsc_stepper_check_options(Error *error) {
    SNES newton = NULL;
    KSP linear;
    TRY_PETSC(error, SNESCreate(PETSC_COMM_SELF, &newton));
    const PetscErrorCode code = configure(newton, 1e-10, true, &linear);
    (void)SNESDestroy(&newton);
    return code ? BAD_INPUT(error, "a PETSc option is wrong: %s", petsc_last_error()) : STATUS_OK;
}

static PetscErrorCode create_solvers(PetscStepper *stepper) {
    const bool nonlinear = stepper->scheme->convection == CONVECTION_IMPLICIT;
    PetscCall(MatCreateVecs(stepper->matrix, &stepper->solution, &stepper->right));
    PetscCall(SNESCreate(PETSC_COMM_SELF, &stepper->newton));
    PetscCall(SNESSetFunction(stepper->newton, NULL, newton_function, stepper));
    PetscCall(SNESSetJacobian(stepper->newton, stepper->matrix, stepper->matrix, newton_jacobian,
                              stepper));
    PetscCall(configure(stepper->newton, stepper->tolerance, nonlinear, &stepper->linear));
    PetscBool applies_once;
    PetscCall(PetscObjectTypeCompare((PetscObject)stepper->linear, KSPPREONLY, &applies_once));
    stepper->iterates = !applies_once;
    return KSPSetOperators(stepper->linear, stepper->matrix, stepper->matrix);
}

PetscStepper *petsc_stepper_create(const Scheme *scheme) {
    PetscStepper *stepper = NEW(PetscStepper, 1);
    stepper->scheme = scheme;
    /* KSP's norm includes the pressure, which may dwarf the velocity: hence the margin. */
    const double share = scheme->discretization->the_case->tolerance / scheme->steps;
    stepper->tolerance = fmax(0.02 * share, 1e-13);
    return stepper;
}

/* Waits for the first step, since the batch engine seldom needs its fallback. */
static Status set_up(PetscStepper *stepper, Error *error) {
    stepper->system = step_system_create(stepper->scheme);
    const Sparse *matrix = stepper->system->matrix;
    stepper->convected = *matrix;
    stepper->convected.value = NEW(double, matrix->start[matrix->rows]);
    TRY_PETSC(error, petsc_matrix_create(matrix, &stepper->matrix));
    TRY(solver_check_regular(stepper->system, stepper->matrix, error));
    TRY_PETSC(error, create_solvers(stepper));
    return STATUS_OK;
}

void petsc_stepper_destroy(PetscStepper *stepper) {
    if (!stepper)
        return;
    (void)SNESDestroy(&stepper->newton);
    (void)VecDestroy(&stepper->right);
    (void)VecDestroy(&stepper->solution);
    (void)MatDestroy(&stepper->matrix);
    free(stepper->convected.value);
    step_system_destroy(stepper->system);
    free(stepper);
}

/* One application of a preconditioner is a solve only if that is a full factorization. */
static PetscErrorCode check_residual(PetscStepper *stepper) {
    Vec residual;
    PetscReal left, whole;
    PetscCall(VecDuplicate(stepper->right, &residual));
    PetscCall(MatResidual(stepper->matrix, stepper->right, stepper->solution, residual));
    PetscCall(VecNorm(residual, NORM_2, &left));
    PetscCall(VecNorm(stepper->right, NORM_2, &whole));
    if (!(left <= 1e-8 * whole))
        stepper->cause = "-ksp_type preonly needs a direct solver as its preconditioner";
    return VecDestroy(&residual);
}

/* Solves with the wind in `solution`, which is also the first guess. */
static PetscErrorCode solve_linear(PetscStepper *stepper, bool refactor) {
    KSPConvergedReason reason;
    PetscInt iterations;
    if (stepper->scheme->convection != CONVECTION_NONE)
        PetscCall(assemble_at(stepper, stepper->solution, false));
    PetscCall(KSPSetInitialGuessNonzero(stepper->linear, stepper->iterates));
    PetscCall(KSPSetReusePreconditioner(stepper->linear, !refactor));
    PetscCall(KSPSolve(stepper->linear, stepper->right, stepper->solution));
    PetscCall(KSPGetConvergedReason(stepper->linear, &reason));
    PetscCall(KSPGetIterationNumber(stepper->linear, &iterations));
    stepper->stale = iterations > STALE_ITERATIONS;
    stepper->cause = reason < 0 ? KSPConvergedReasons[reason] : NULL;
    return stepper->iterates || stepper->cause ? 0 : check_residual(stepper);
}

static PetscErrorCode solve_newton(PetscStepper *stepper, bool refactor) {
    enum { NEVER = -1, ONCE = -2, ALWAYS = 1 };
    const int lag = !refactor ? NEVER : stepper->iterates && !stepper->cause ? ONCE : ALWAYS;
    SNESConvergedReason reason;
    PetscInt iterations;
    PetscCall(KSPSetInitialGuessNonzero(stepper->linear, PETSC_FALSE));
    PetscCall(SNESSetLagPreconditioner(stepper->newton, lag));
    PetscCall(SNESSolve(stepper->newton, stepper->right, stepper->solution));
    PetscCall(SNESGetConvergedReason(stepper->newton, &reason));
    PetscCall(KSPGetIterationNumber(stepper->linear, &iterations));
    stepper->stale = iterations > STALE_ITERATIONS / 2;
    stepper->cause = reason < 0 ? SNESConvergedReasons[reason] : NULL;
    return 0;
}

/* Slower than Newton's method, but it converges from further away. Each iteration solves for a
 * correction, so that the linear solver's loose tolerance does not limit the answer. */
static PetscErrorCode solve_picard(PetscStepper *stepper) {
    Vec residual, correction;
    PetscReal change = INFINITY, size = 0;
    KSPConvergedReason reason = KSP_CONVERGED_ITS;
    PetscCall(MatCreateVecs(stepper->matrix, &correction, &residual));
    PetscCall(KSPSetReusePreconditioner(stepper->linear, PETSC_FALSE));
    PetscCall(KSPSetOperators(stepper->linear, stepper->matrix, stepper->matrix));
    for (int i = 0; i < MAX_PICARD && reason > 0 && change > stepper->tolerance * size; i++) {
        PetscCall(assemble_at(stepper, stepper->solution, false));
        PetscCall(MatResidual(stepper->matrix, stepper->right, stepper->solution, residual));
        PetscCall(KSPSolve(stepper->linear, residual, correction));
        PetscCall(KSPGetConvergedReason(stepper->linear, &reason));
        PetscCall(VecAXPY(stepper->solution, 1, correction));
        PetscCall(VecNorm(correction, NORM_2, &change));
        PetscCall(VecNorm(stepper->solution, NORM_2, &size));
    }
    if (reason > 0 && change <= stepper->tolerance * size)
        stepper->cause = NULL;
    stepper->stale = true;
    PetscCall(VecDestroy(&residual));
    return VecDestroy(&correction);
}

static PetscErrorCode start_from(PetscStepper *stepper, const double *old) {
    PetscScalar *entries;
    PetscCall(VecGetArray(stepper->solution, &entries));
    memcpy(entries, old, stepper->scheme->discretization->size * sizeof *old);
    return VecRestoreArray(stepper->solution, &entries);
}

static PetscErrorCode solve(PetscStepper *stepper, const Step *step, bool fresh, const double *old,
                            double *state) {
    const bool nonlinear = stepper->scheme->convection == CONVECTION_IMPLICIT;
    const bool refactor = fresh || stepper->stale || !stepper->iterates;
    PetscScalar *entries;
    PetscCall(VecGetArray(stepper->right, &entries));
    step_system_right_side(stepper->system, step, old, entries);
    PetscCall(VecRestoreArray(stepper->right, &entries));

    stepper->cause = NULL;
    for (int attempt = 0; attempt == 0 || (attempt == 1 && stepper->cause); attempt++) {
        PetscCall(start_from(stepper, old));
        PetscCall((nonlinear ? solve_newton : solve_linear)(stepper, refactor || attempt > 0));
    }
    if (nonlinear && stepper->cause) {
        PetscCall(start_from(stepper, old));
        PetscCall(solve_picard(stepper));
    }
    PetscCall(VecGetArray(stepper->solution, &entries));
    memcpy(state, entries, stepper->scheme->discretization->size * sizeof *state);
    return VecRestoreArray(stepper->solution, &entries);
}

static bool is_bounded(const double *values, int count) {
    for (int i = 0; i < count; i++)
        if (!(fabs(values[i]) < BLOW_UP_SIZE))
            return false;
    return true;
}

Status petsc_stepper_solve(PetscStepper *stepper, const Step *step, bool fresh, const double *old,
                           double *state, Error *error) {
    const Discretization *d = stepper->scheme->discretization;
    if (!is_bounded(step->load, d->velocity_size))
        return FAILED(error,
                      "the solution blew up: the noise term or the force is not a number "
                      "or exceeds %g",
                      BLOW_UP_SIZE);
    if (!stepper->system)
        TRY(set_up(stepper, error));
    TRY_PETSC(error, solve(stepper, step, fresh, old, state));
    if (stepper->cause) {
        double speed = 0;
        for (int i = 0; i < d->velocity_size; i++)
            speed = fmax(speed, fabs(old[i]));
        return FAILED(error, "the solver did not converge (%s) from velocities of up to %.3g%s",
                      stepper->cause, speed, speed > 1e6 ? ": the solution blew up" : "");
    }
    if (!is_bounded(state, d->size))
        return FAILED(error, "the solution blew up: it exceeds %g", BLOW_UP_SIZE);
    scheme_constrain(stepper->scheme, step, old, state);
    return STATUS_OK;
}
