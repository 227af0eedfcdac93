/* The hot loops, compiled from kernel/ for each instruction set, number of lanes and precision.
 *
 * Every vector is [unknown][lanes], and no loop mixes lanes or depends on their number. So a
 * sample's bits are the same in any lane of any batch. States are doubles. A `void *` is a vector
 * of corrections, in the kernels' own precision. */
#ifndef ACNS_ENGINE_BATCH_KERNELS_H
#define ACNS_ENGINE_BATCH_KERNELS_H

#include "engine/batch/pattern.h"
#include "engine/batch/sweep.h"
#include "scheme/forcing.h"

enum { NARROWEST_LANES = 8, PADDED_WIDTH = 8, SLOT_ROWS = 8, PRESSURE_ROWS = 3 };

typedef double LaneValues[MAX_LANES];

/* The step's equations at the iterate x = base + guess, with its boundary values. */
typedef struct {
    const Sweep *sweep;
    const Scheme *scheme;
    const Step *step;
    const double *old, *base;
    const float *guess; /* or NULL */
    LaneValues scale;
    double *scratch; /* SLOT_ROWS rows for each slot, then PRESSURE_ROWS for each pressure */

    void *residual; /* times `scale`, and 0 at fixed unknowns */
    LaneValues velocity_squared, pressure_squared, source_squared; /* of x, and of V' + load */
} ResidualTask;

/* Adds scale * (a combination of vectors) to the guess, and to x = base + the guess as it was. */
typedef struct {
    size_t size;
    const double *base;
    float *guess;    /* or NULL */
    bool adds_guess; /* off: the base includes it */
    const double *scale;
    double *x; /* may be `base`, or NULL */
} UpdateTask;

typedef struct {
    int count;
    void *const *vectors;
    LaneValues *weights; /* one for each vector */
} Basis;

/* What an eliminated panel takes from PADDED_WIDTH columns of a later one: for each of `count` rows
 * i, work[place[rows[i]]] -= sum over c < width of factor[i][c] * pivot_rows[c]. */
typedef struct {
    int count, width;
    const int *rows, *place;
    const double *factor;
    double pivot_rows[PANEL_WIDTH][PADDED_WIDTH];
} PanelUpdate;

typedef struct {
    int lanes;
    int panel_width; /* the most that `solve` takes; the same in a whole family */
    size_t real_size;
    ModeSum *sum_modes;
    void (*exact_residual)(ResidualTask *task);
    void (*rough_residual)(ResidualTask *task);
    /* out = the wind of the task's equations less the frozen one, which is [velocity unknown]. */
    void (*find_wind)(const ResidualTask *task, const double *frozen, void *out);
    /* out = scale k b(wind, in, .), and with implicit convection also scale k b(in, wind, .). */
    void (*convect)(const Sweep *sweep, const Scheme *scheme, const void *wind, const void *in,
                    const double *scale, void *out);
    /* In place, with the arrays of lu_pack. */
    void (*solve)(const Pattern *pattern, const void *lower, const void *upper, void *x);
    /* Sets the weights to the vectors' products with `with`, over the unknowns [first, end). */
    void (*dots)(Basis basis, const void *with, size_t first, size_t end);
    /* Subtracts the combination, and gives the squared norm of the first `measured` unknowns. */
    void (*subtract)(Basis basis, void *from, size_t size, size_t measured, double *squared);
    void (*update)(Basis basis, const UpdateTask *task);
    void (*eliminate)(const PanelUpdate *update, double (*work)[PADDED_WIDTH]);
} Kernels;

/* An instruction set's kernels, by ascending lanes. */
typedef struct {
    const char *name;
    KernelKind kind;
    int width_count;
    const Kernels *in_float[3], *in_double[3];
} KernelFamily;

/* NULL if the processor lacks it. KERNEL_AUTO gives the best that it has. */
const KernelFamily *kernel_family(KernelKind kind);
/* The narrowest kernels that hold `count` samples, or else the widest. */
const Kernels *kernels_for(const KernelFamily *family, int count, bool in_double);

#endif
