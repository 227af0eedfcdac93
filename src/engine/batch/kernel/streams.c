/* Passes over whole vectors, and this variant's table. A pass takes a chunk of unknowns through all
 * the vectors of a basis, so that the one vector that they meet is read once. */
#include <string.h>

#include "engine/batch/gmres.h"
#include "engine/batch/kernel/vector.h"

/* Sums are split over CHAINS accumulators, to hide the latency of an addition. */
enum { CHUNK = 64, CHAINS = 4 };
enum { AHEAD = 512 / LANES }; /* rows that a pass prefetches */

typedef struct {
    Row rows[MAX_BASIS];
} Weights;

static size_t chunk_end(size_t first, size_t end) {
    return first + CHUNK < end ? first + CHUNK : end;
}

INLINE void add_dot(const Row *a, const Row *b, size_t first, size_t end, Vector *total) {
    for (int part = 0; part < PARTS; part++) {
        Vector sums[CHAINS] = {0};
        size_t i = first;
        for (; i + CHAINS <= end; i += CHAINS)
            UNROLLED (int c = 0; c < CHAINS; c++)
                sums[c] = madd(a[i + c][part], b[i + c][part], sums[c]);
        for (; i < end; i++)
            sums[0] = madd(a[i][part], b[i][part], sums[0]);
        total[part] += (sums[0] + sums[1]) + (sums[2] + sums[3]);
    }
}

static void dots(Basis basis, const void *with, size_t first, size_t end) {
    Weights totals = {0};
    for (; first < end; first += CHUNK)
        for (int j = 0; j < basis.count; j++)
            add_dot(basis.vectors[j], with, first, chunk_end(first, end), totals.rows[j]);
    for (int j = 0; j < basis.count; j++)
        row_to_lanes(totals.rows[j], basis.weights[j]);
}

/* sum += sign * the combination, at one unknown. */
INLINE void add_combination(Basis basis, const Weights *weights, size_t i, int sign, Vector *sum) {
    for (int j = 0; j < basis.count; j++)
        UNROLLED (int part = 0; part < PARTS; part++) {
            const Vector weight = sign > 0 ? weights->rows[j][part] : -weights->rows[j][part];
            sum[part] = madd(weight, ((const Row *)basis.vectors[j])[i][part], sum[part]);
        }
}

static void load_weights(Basis basis, Weights *weights) {
    for (int j = 0; j < basis.count; j++)
        row_from_lanes(basis.weights[j], weights->rows[j]);
}

static void subtract(Basis basis, void *from, size_t size, size_t measured, double *squared) {
    Weights weights;
    Row *rows = from, total = {0};
    load_weights(basis, &weights);
    for (size_t first = 0; first < size; first += CHUNK) {
        for (size_t i = first; i < chunk_end(first, size); i++) {
            Row sum;
            UNROLLED (int part = 0; part < PARTS; part++)
                sum[part] = rows[i][part];
            add_combination(basis, &weights, i, -1, sum);
            UNROLLED (int part = 0; part < PARTS; part++)
                rows[i][part] = sum[part];
        }
        add_dot(rows, rows, first, chunk_end(first, measured), total);
    }
    row_to_lanes(total, squared);
}

INLINE void update_row(const UpdateTask *task, size_t i, const double *restrict scale,
                       const Real *restrict correction) {
    float *restrict guess = task->guess ? task->guess + i * LANES : NULL;
    double step[LANES], x[LANES];
    for (int lane = 0; lane < LANES; lane++)
        step[lane] = scale[lane] * correction[lane];
    if (task->x) {
        memcpy(x, task->base + i * LANES, sizeof x);
        for (int lane = 0; lane < LANES && guess && task->adds_guess; lane++)
            x[lane] += guess[lane];
        double *out = task->x + i * LANES;
        for (int lane = 0; lane < LANES; lane++)
            out[lane] = x[lane] + step[lane];
    }
    for (int lane = 0; lane < LANES && guess; lane++)
        guess[lane] += (float)step[lane];
}

static void update(Basis basis, const UpdateTask *task) {
    Weights weights;
    double scale[LANES];
    load_weights(basis, &weights);
    memcpy(scale, task->scale, sizeof scale);
    for (size_t i = 0; i < task->size; i++) {
        Row sum = {0};
        Real correction[LANES];
        const size_t ahead = (i + AHEAD < task->size ? i + AHEAD : i) * LANES;
        prefetch((const Real *)basis.vectors[0] + ahead, sizeof(Row));
        if (task->guess)
            prefetch(task->guess + ahead, LANES * sizeof(float));
        if (task->x)
            prefetch(task->base + ahead, LANES * sizeof(double));
        add_combination(basis, &weights, i, 1, sum);
        memcpy(correction, sum, sizeof correction);
        update_row(task, i, scale, correction);
    }
}

static void find_wind(const ResidualTask *task, const double *frozen, void *out) {
    const bool is_iterate = task->scheme->convection == CONVECTION_IMPLICIT;
    const double *base = is_iterate ? task->base : task->old;
    const float *guess = is_iterate ? task->guess : NULL;
    for (size_t i = 0; i < (size_t)task->sweep->discretization->velocity_size; i++) {
        const int fixed = is_iterate ? task->sweep->fixed[i / 2] : NOT_FIXED;
        double wind[LANES];
        memcpy(wind, base + i * LANES, sizeof wind);
        for (int lane = 0; lane < LANES && guess; lane++)
            wind[lane] += guess[i * LANES + lane];
        for (int lane = 0; lane < LANES && fixed != NOT_FIXED; lane++)
            wind[lane] = task->step->boundary[2 * (size_t)fixed + i % 2];
        for (int lane = 0; lane < LANES; lane++)
            ((Real *)out)[i * LANES + lane] = (Real)(wind[lane] - frozen[i]);
    }
}

const Kernels KERNEL(kernels) = {
    .lanes = LANES,
    .panel_width = WIDEST_PANEL,
    .real_size = sizeof(Real),
    .sum_modes = KERNEL(sum_modes),
    .exact_residual = KERNEL(exact_residual),
    .rough_residual = KERNEL(rough_residual),
    .find_wind = find_wind,
    .convect = KERNEL(convect),
    .solve = KERNEL(solve),
    .dots = dots,
    .subtract = subtract,
    .update = update,
    .eliminate = KERNEL(eliminate),
};
