/* The residual in double precision, which decides the accuracy of a step. */
#define REAL_BYTES 8
#include "engine/batch/kernel/residual.h"

void KERNEL(exact_residual)(ResidualTask *task) {
    find_residual(task);
}
