/* The residual in the corrections' precision, which is enough to improve a guess. */
#include "engine/batch/kernel/variant.h"

#if CORRECTION_BYTES == 4
#include "engine/batch/kernel/residual.h"
#else
#define find_residual KERNEL(exact_residual)
#endif

void KERNEL(rough_residual)(ResidualTask *task) {
    find_residual(task);
}
