/* The residual of scheme.h's equations, in one sweep over the mesh and in vector.h's precision.
 *
 * Opening a node forms the iterate there, and closing it rounds the residual to a correction, so
 * neither is ever stored whole. The sums hold the left side less the right; closing turns the sign.
 */
#ifndef ACNS_ENGINE_BATCH_KERNEL_RESIDUAL_H
#define ACNS_ENGINE_BATCH_KERNEL_RESIDUAL_H

#include "engine/batch/kernel/calculus.h"

/* The rows of a slot, two for each: the iterate V, V', V - V' - load, and the sums. */
enum { ITERATE = 0, OLD = 2, CHANGE = 4, SUMS = 6 };

typedef Correction Narrow __attribute__((vector_size(VECTOR_LANES * CORRECTION_BYTES)));
typedef double Wide
    __attribute__((vector_size(VECTOR_LANES * sizeof(double)), aligned(VECTOR_BYTES)));
typedef float Guess __attribute__((vector_size(VECTOR_LANES * sizeof(float))));

typedef struct {
    Row *slots, *pressure, *relaxed, *mass_sums;
    size_t requested, wanted; /* velocity unknowns: prefetched so far, and to be */
    Row scale;                /* negated */
    Row velocity_squared, pressure_squared, source_squared;
} Work;

INLINE Vector state_at(const double *state, size_t unknown, int part) {
    return __builtin_convertvector(((const Wide *)state)[unknown * PARTS + part], Vector);
}

INLINE Vector iterate_at(const ResidualTask *task, size_t unknown, int part) {
    const Vector base = state_at(task->base, unknown, part);
    if (!task->guess)
        return base;
    return base +
           __builtin_convertvector(((const Guess *)task->guess)[unknown * PARTS + part], Vector);
}

INLINE void store_narrow(void *vector, size_t unknown, int part, Vector value) {
    ((Narrow *)vector)[unknown * PARTS + part] = __builtin_convertvector(value, Narrow);
}

static void open_pressures(const ResidualTask *task, Work *work) {
    const Scheme *scheme = task->scheme;
    const Sparse *pairing = scheme->pairing;
    const size_t first = scheme->discretization->velocity_size;
    for (int q = 0; q < pairing->rows; q++)
        UNROLLED (int part = 0; part < PARTS; part++) {
            const Vector x = work->pressure[q][part] = iterate_at(task, first + q, part);
            work->relaxed[q][part] =
                scheme->has_memory ? x - state_at(task->old, first + q, part) : x;
            work->pressure_squared[part] = madd(x, x, work->pressure_squared[part]);
        }
    for (int q = 0; q < pairing->rows; q++) {
        Row sum = {0};
        for (int at = pairing->start[q]; at < pairing->start[q + 1] && scheme->epsilon > 0; at++)
            UNROLLED (int part = 0; part < PARTS; part++)
                sum[part] =
                    axpy(pairing->value[at], work->relaxed[pairing->column[at]][part], sum[part]);
        UNROLLED (int part = 0; part < PARTS; part++)
            work->mass_sums[q][part] =
                axpy(scheme->relaxation_factor, sum[part], splat((Real)-task->step->sink[q]));
    }
}

static void close_pressures(const ResidualTask *task, const Work *work) {
    const Discretization *d = task->scheme->discretization;
    for (int i = d->velocity_size; i < d->size; i++)
        UNROLLED (int part = 0; part < PARTS; part++)
            store_narrow(task->residual, i, part,
                         task->scheme->is_fixed[i]
                             ? splat(0)
                             : work->scale[part] * work->mass_sums[i - d->velocity_size][part]);
}

INLINE void open_node(const ResidualTask *task, Work *work, size_t node) {
    const int fixed = task->sweep->fixed[node];
    Row *slot = work->slots + (size_t)SLOT_ROWS * task->sweep->slot[node];
    UNROLLED (int c = 0; c < 2; c++)
        UNROLLED (int part = 0; part < PARTS; part++) {
            const size_t i = 2 * node + c;
            const Vector old = state_at(task->old, i, part);
            const Vector source = old + state_at(task->step->load, i, part);
            const Vector x = fixed == NOT_FIXED ? iterate_at(task, i, part)
                                                : splat((Real)task->step->boundary[2 * fixed + c]);
            slot[ITERATE + c][part] = x;
            slot[OLD + c][part] = old;
            slot[CHANGE + c][part] = x - source;
            slot[SUMS + c][part] = splat(0);
            work->velocity_squared[part] = madd(x, x, work->velocity_squared[part]);
            work->source_squared[part] = madd(source, source, work->source_squared[part]);
        }
}

/* A few rows at a time, between the triangles' arithmetic. A triangle opens about four. */
INLINE void prefetch_rows(const ResidualTask *task, Work *work) {
    for (int n = 0; n < 1 + 4 / PARTS && work->requested < work->wanted; n++) {
        const size_t first = work->requested++ * LANES;
        prefetch(task->old + first, LANES * sizeof(double));
        prefetch(task->step->load + first, LANES * sizeof(double));
        prefetch((Correction *)task->residual + first, LANES * sizeof(Correction));
        if (task->guess)
            prefetch(task->guess + first, LANES * sizeof(float));
        else
            prefetch(task->base + first, LANES * sizeof(double));
    }
}

INLINE void close_node(const ResidualTask *task, const Work *work, size_t node) {
    const Row *slot = work->slots + (size_t)SLOT_ROWS * task->sweep->slot[node];
    const bool fixed = task->sweep->fixed[node] != NOT_FIXED;
    UNROLLED (int c = 0; c < 2; c++)
        UNROLLED (int part = 0; part < PARTS; part++)
            store_narrow(task->residual, 2 * node + c, part,
                         fixed ? splat(0) : work->scale[part] * slot[SUMS + c][part]);
}

/* Adds (f, phi): the mass matrix is area / 180 times small integers. */
INLINE void add_mass(const Quadratic *f, double area, Quadratic *sums) {
    const Vector unit = splat((Real)(area * (1.0 / 180))), corners = -sum_of_3(f->at),
                 middles = sum_of_3(f->at + 3);
    const Vector four_units = times(4, unit);
    UNROLLED (int i = 0; i < 3; i++) {
        sums->at[i] = madd(unit, axpy(7, f->at[i], axpy(-4, f->at[3 + i], corners)), sums->at[i]);
        sums->at[3 + i] =
            madd(four_units, axpy(4, f->at[3 + i] + middles, -f->at[i]), sums->at[3 + i]);
    }
}

/* 12 times the means of f l0, f l1 and f l2. */
INLINE Linear moments_of_linear(const Linear *f) {
    const Vector sum = sum_of_3(f->at);
    return (Linear){{f->at[0] + sum, f->at[1] + sum, f->at[2] + sum}};
}

INLINE Linear pressure_moments(const Row *pressure, const int *nodes, int part, int degree) {
    Linear corners, middles, moments;
    UNROLLED (int i = 0; i < 3; i++)
        corners.at[i] = pressure[nodes[i]][part];
    if (degree == 1)
        return moments_of_linear(&corners);
    UNROLLED (int i = 0; i < 3; i++)
        middles.at[i] = pressure[nodes[3 + i]][part];
    const Vector common = axpy(1.6, sum_of_3(middles.at), times(-0.2, sum_of_3(corners.at)));
    UNROLLED (int i = 0; i < 3; i++)
        moments.at[i] = axpy(0.6, corners.at[i], axpy(-0.8, middles.at[i], common));
    return moments;
}

/* Adds (div V, q), from area / 12 times div V. */
INLINE void add_divergence(const Linear *divergence, const int *nodes, int part, int degree,
                           Row *sums) {
    const Vector sum = sum_of_3(divergence->at);
    UNROLLED (int i = 0; i < 3; i++) {
        if (degree == 1) {
            sums[nodes[i]][part] += divergence->at[i] + sum;
        } else {
            sums[nodes[i]][part] += axpy(0.6, divergence->at[i], times(-0.2, sum));
            sums[nodes[3 + i]][part] += axpy(-0.8, divergence->at[i], times(1.6, sum));
        }
    }
}

/* A triangle's constants, each over 12 for the moments. */
typedef struct {
    double viscous[3], gradient[2][2];
} Twelfths;

/* Adds k nu (grad f, grad phi) - (Q, d phi / dx_c) for component c, and its share of div V. */
INLINE void add_stress(const Twelfths *k, int c, const Slopes *of_f, const Linear *pressure,
                       Linear *divergence, Quadratic *sums) {
    const Linear first = moments_of_linear(&of_f->along[0]),
                 second = moments_of_linear(&of_f->along[1]);
    Slopes flux;
    UNROLLED (int i = 0; i < 3; i++)
        UNROLLED (int a = 0; a < 2; a++) {
            flux.along[a].at[i] = axpy(
                k->viscous[a], first.at[i],
                axpy(k->viscous[a + 1], second.at[i], times(-k->gradient[a][c], pressure->at[i])));
            divergence->at[i] = axpy(k->gradient[a][c], of_f->along[a].at[i], divergence->at[i]);
        }
    add_tested_slopes(&flux, sums);
}

INLINE void add_triangle(const ResidualTask *task, Work *work, int t, int degree) {
    const Sweep *sweep = task->sweep;
    const Scheme *scheme = task->scheme;
    const Space *pressure_space = sweep->discretization->pressure;
    const int *nodes = sweep->discretization->velocity->nodes[t];
    Twelfths k;
    UNROLLED (int i = 0; i < 3; i++)
        k.viscous[i] = scheme->k * scheme->viscosity * (1.0 / 12) * sweep->metric[t][i];
    UNROLLED (int i = 0; i < 4; i++)
        k.gradient[i / 2][i % 2] = sweep->gradient[t][i / 2][i % 2] * (1.0 / 12);
    Vector *slots[6];
    UNROLLED (int i = 0; i < 6; i++)
        slots[i] = work->slots[(size_t)SLOT_ROWS * sweep->slot[nodes[i]]];
    const int wind_row = scheme->convection == CONVECTION_LINEAR ? OLD : ITERATE;
    const Vector *const *rows = (const Vector *const *)slots;
    for (int part = 0; part < PARTS; part++) {
        prefetch_rows(task, work);
        const bool convects = scheme->convection != CONVECTION_NONE;
        Wind wind = {0};
        if (convects) {
            const Quadratic w[2] = {gather(rows, wind_row * PARTS + part, degree),
                                    gather(rows, (wind_row + 1) * PARTS + part, degree)};
            wind = sample_wind(w, sweep->gradient[t], splat((Real)scheme->k));
        }
        const Linear pressure = pressure_moments(work->pressure, pressure_space->nodes[t], part,
                                                 pressure_space->degree);
        Linear divergence = {0};
        UNROLLED (int c = 0; c < 2; c++) {
            const Quadratic f = gather(rows, (ITERATE + c) * PARTS + part, degree);
            const Slopes of_f = slopes(&f);
            Quadratic sums = convects ? convection(&wind, &f, &of_f) : (Quadratic){0};
            add_stress(&k, c, &of_f, &pressure, &divergence, &sums);
            const Quadratic change = gather(rows, (CHANGE + c) * PARTS + part, degree);
            add_mass(&change, sweep->area[t], &sums);
            scatter_add(&sums, slots, (SUMS + c) * PARTS + part, degree);
        }
        add_divergence(&divergence, pressure_space->nodes[t], part, pressure_space->degree,
                       work->mass_sums);
    }
}

static void sweep_block(const ResidualTask *task, Work *work, int block) {
    const Sweep *sweep = task->sweep;
    work->wanted =
        2 * (size_t)sweep->opened[block + 4 < sweep->block_count ? block + 4 : sweep->block_count];
    for (int node = sweep->opened[block]; node < sweep->opened[block + 1]; node++)
        open_node(task, work, node);
    for (int t = block * SWEEP_BLOCK; t < sweep_block_end(sweep, block); t++)
        if (sweep->discretization->velocity->degree == 2)
            add_triangle(task, work, t, 2);
        else
            add_triangle(task, work, t, 1);
    for (int i = sweep->closed[block]; i < sweep->closed[block + 1]; i++)
        close_node(task, work, sweep->closing[i]);
}

static void find_residual(ResidualTask *task) {
    const size_t pressures = task->sweep->discretization->pressure->node_count;
    Work work = {.slots = (Row *)task->scratch};
    work.pressure = work.slots + (size_t)SLOT_ROWS * task->sweep->slot_count;
    work.relaxed = work.pressure + pressures;
    work.mass_sums = work.relaxed + pressures;
    row_from_lanes(task->scale, work.scale);
    for (int part = 0; part < PARTS; part++)
        work.scale[part] = -work.scale[part];
    open_pressures(task, &work);
    for (int block = 0; block < task->sweep->block_count; block++)
        sweep_block(task, &work, block);
    close_pressures(task, &work);
    row_to_lanes(work.velocity_squared, task->velocity_squared);
    row_to_lanes(work.pressure_squared, task->pressure_squared);
    row_to_lanes(work.source_squared, task->source_squared);
}

#endif
