/* Between this program and PETSc: errors, and matrices. */
#ifndef ACNS_FEM_PETSC_BRIDGE_H
#define ACNS_FEM_PETSC_BRIDGE_H

#include <petscksp.h>

#include "base/error.h"
#include "fem/sparse.h"

/* Until PetscPopErrorHandler, PETSc keeps the message of an error and prints no trace. */
void petsc_catch_errors(void);
/* The message of the error that PETSc has just returned. */
const char *petsc_last_error(void);

#define TRY_PETSC(error, call)                                                                     \
    do {                                                                                           \
        if (call)                                                                                  \
            return FAILED(error, "PETSc: %s", petsc_last_error());                                 \
    } while (0)

/* A sequential AIJ copy. Its array of values has the order of `sparse->value`. */
PetscErrorCode petsc_matrix_create(const Sparse *sparse, Mat *matrix);

#endif
