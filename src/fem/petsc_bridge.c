#include "fem/petsc_bridge.h"

#include "base/memory.h"

#if defined(PETSC_USE_COMPLEX) || !defined(PETSC_USE_REAL_DOUBLE)
#error "acns-mc needs a PETSc built for real numbers in double precision"
#endif

static char last_error[512];

static PetscErrorCode keep_message(MPI_Comm comm, int line, const char *function, const char *file,
                                   PetscErrorCode code, PetscErrorType type, const char *message,
                                   void *context) {
    (void)comm, (void)line, (void)file, (void)context;
    if (type == PETSC_ERROR_INITIAL) {
        snprintf(last_error, sizeof last_error, "%s", message && *message ? message : function);
        last_error[strcspn(last_error, "\n")] = '\0';
    }
    return code;
}

void petsc_catch_errors(void) {
    (void)PetscPushErrorHandler(keep_message, NULL);
}

const char *petsc_last_error(void) {
    return last_error;
}

/* PetscInt may have 64 bits. */
static PetscInt *copy_indices(const int *indices, int count) {
    PetscInt *copy = NEW(PetscInt, count);
    for (int i = 0; i < count; i++)
        copy[i] = indices[i];
    return copy;
}

PetscErrorCode petsc_matrix_create(const Sparse *sparse, Mat *matrix) {
    PetscCall(MatCreate(PETSC_COMM_SELF, matrix));
    PetscCall(MatSetSizes(*matrix, sparse->rows, sparse->columns, sparse->rows, sparse->columns));
    PetscCall(MatSetType(*matrix, MATSEQAIJ));
    PetscInt *start = copy_indices(sparse->start, sparse->rows + 1);
    PetscInt *column = copy_indices(sparse->column, sparse->start[sparse->rows]);
    const PetscErrorCode code = MatSeqAIJSetPreallocationCSR(*matrix, start, column, sparse->value);
    free(start);
    free(column);
    return code;
}
