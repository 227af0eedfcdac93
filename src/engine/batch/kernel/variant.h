/* One compilation of this folder. CMake defines VARIANT, its name; LANES; and CORRECTION_BYTES, the
 * size of the numbers in a correction. The compiler's flags choose the instruction set. */
#ifndef ACNS_ENGINE_BATCH_KERNEL_VARIANT_H
#define ACNS_ENGINE_BATCH_KERNEL_VARIANT_H

#include "engine/batch/kernels.h"

#define PASTE(a, b) a##_##b
#define JOIN(a, b) PASTE(a, b)
#define KERNEL(name) JOIN(VARIANT, name)

#if CORRECTION_BYTES == 4
typedef float Correction;
#else
typedef double Correction;
#endif

/* The loops over a triangle's nodes and points must unroll, for their arrays to be registers. */
#define INLINE static inline __attribute__((always_inline))
#define UNROLLED _Pragma("GCC unroll 8") for

void KERNEL(sum_modes)(int nodes, int modes, const double *shapes, const double *increments,
                       double *field);
void KERNEL(exact_residual)(ResidualTask *task);
void KERNEL(rough_residual)(ResidualTask *task);
void KERNEL(convect)(const Sweep *sweep, const Scheme *scheme, const void *wind, const void *in,
                     const double *scale, void *out);
void KERNEL(solve)(const Pattern *pattern, const void *lower, const void *upper, void *x);
void KERNEL(eliminate)(const PanelUpdate *update, double (*work)[PADDED_WIDTH]);

#endif
