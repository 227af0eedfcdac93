#include "engine/batch/refinement.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#ifdef __SSE2__
#include <xmmintrin.h>
#endif

#include "base/memory.h"
#include "engine/batch/gmres.h"
#include "engine/batch/profile.h"

enum { ROUGH_PASS = -1, MAX_PASSES = 16 };

/* Vector operations for a triangle of Taylor-Hood elements, counted in kernel/. */
enum { STOKES_OPERATIONS = 196, CONVECTION_OPERATIONS = 262, SCATTER_OPERATIONS = 12 };

/* A unit that is further than this from the solution's size is replaced. */
static const double UNIT_RANGE = 1e4;

typedef struct {
    void *data;
    size_t bytes;
} Buffer;

typedef struct {
    bool active;    /* in this pass */
    bool iterating; /* in this pass's GMRES */
    bool failed;
    Verdict verdict;
    double earlier;
    Gmres gmres;
} Lane;

struct Refinement {
    const KernelFamily *family;
    Sweep *sweep;
    Buffer scratch, wind, guess, basis[MAX_BASIS];

    /* Of the running step. */
    const Problem *problem;
    const Kernels *kernels;
    size_t size, velocity_size;
    int count, solves;
    int pass;
    ResidualTask task;
    bool has_wind;
    int vector_count;
    void *vectors[MAX_BASIS];
    LaneValues weights[MAX_BASIS];
    Lane lanes[MAX_LANES];
};

/* The content lasts unless the buffer grows. */
static void *reserve(Buffer *buffer, size_t bytes) {
    if (bytes > buffer->bytes) {
        free(buffer->data);
        *buffer = (Buffer){memory_new_aligned(bytes, 1), bytes};
    }
    return buffer->data;
}

Refinement *refinement_create(const Discretization *discretization, const KernelFamily *family) {
    Refinement *refinement = NEW(Refinement, 1);
    refinement->family = family;
    refinement->sweep = sweep_create(discretization);
    refinement->size = discretization->size;
    refinement->velocity_size = discretization->velocity_size;
    return refinement;
}

void refinement_destroy(Refinement *refinement) {
    if (!refinement)
        return;
    sweep_destroy(refinement->sweep);
    free(refinement->scratch.data);
    free(refinement->wind.data);
    free(refinement->guess.data);
    for (int i = 0; i < MAX_BASIS; i++)
        free(refinement->basis[i].data);
    free(refinement);
}

static bool convects(const Refinement *r) {
    return r->sweep->discretization->the_case->convection != CONVECTION_NONE;
}

void refinement_forget_guess(Refinement *refinement, int lanes) {
    const size_t bytes = refinement->size * lanes * sizeof(float);
    if (convects(refinement))
        memset(reserve(&refinement->guess, bytes), 0, bytes);
}

static size_t vector_bytes(const Refinement *r) {
    return r->size * r->kernels->lanes * r->kernels->real_size;
}

static void *add_vector(Refinement *r) {
    const int i = r->vector_count++;
    return r->vectors[i] = reserve(&r->basis[i], vector_bytes(r));
}

static Basis first_vectors(Refinement *r, int count) {
    return (Basis){count, r->vectors, r->weights};
}

static void apply_factor(Refinement *r, void *vector) {
    const Factor *factor = r->problem->factor;
    const Pattern *pattern = factor->pattern;
    profile_begin(EVENT_SOLVE);
    r->kernels->solve(pattern, factor->lower, factor->upper, vector);
    profile_end(EVENT_SOLVE,
                (double)(pattern->lower_count + pattern->upper_count) * r->kernels->lanes);
    r->solves++;
}

static double on_all_triangles(const Refinement *r, int operations) {
    return (double)operations * r->sweep->triangle_count * r->kernels->lanes;
}

static double on_all_unknowns(const Refinement *r, int operations) {
    return (double)operations * (double)r->size * r->kernels->lanes;
}

/* Says whether a unit had to change, which calls for the residual again. */
static bool find_residual(Refinement *r) {
    ResidualTask *task = &r->task;
    const bool rough = r->pass == ROUGH_PASS;
    double *unit = r->problem->memory->unit;
    for (int l = 0; l < r->count; l++)
        task->scale[l] = r->lanes[l].active ? 1 / unit[l] : 0;
    const int operations = STOKES_OPERATIONS + (convects(r) ? CONVECTION_OPERATIONS : 0);
    profile_begin(rough ? EVENT_ROUGH_RESIDUAL : EVENT_RESIDUAL);
    (rough ? r->kernels->rough_residual : r->kernels->exact_residual)(task);
    profile_end(rough ? EVENT_ROUGH_RESIDUAL : EVENT_RESIDUAL, on_all_triangles(r, operations));
    bool changed = false;
    for (int l = 0; l < r->count; l++) {
        const double size = sqrt(task->velocity_squared[l] + task->source_squared[l]);
        if (r->lanes[l].active && size > 0 && size < BLOW_UP_SIZE &&
            (size > UNIT_RANGE * unit[l] || size * UNIT_RANGE < unit[l])) {
            unit[l] = size;
            changed = true;
        }
    }
    return changed;
}

static void check_iterating(Refinement *r, int l) {
    Lane *lane = &r->lanes[l];
    const double error = r->problem->memory->unit[l] * gmres_error(&lane->gmres);
    lane->failed = lane->verdict.hopeless || !isfinite(error);
    lane->iterating = !lane->failed && convects(r) && error > lane->verdict.goal;
}

/* G's gain, as far as it is known when a pass starts. A pass with no iteration shows it in how much
 * smaller the next correction is, and so does Newton's method, which changes G. The last step's is
 * good enough to steer a rough pass. */
static double known_gain(const Refinement *r, int l, double correction) {
    const Lane *lane = &r->lanes[l];
    if (r->pass == ROUGH_PASS)
        return r->problem->memory->gain[l];
    if (lane->earlier == 0)
        return 0;
    const bool measured = lane->gmres.dimension > 0;
    if (measured && r->problem->scheme->convection == CONVECTION_LINEAR)
        return lane->gmres.gain;
    return fmax(correction / lane->earlier, measured || r->pass > 0 ? lane->gmres.gain : 0);
}

static void judge_lane(Refinement *r, int l, Norms scaled) {
    const Problem *problem = r->problem;
    const double unit = problem->memory->unit[l];
    Lane *lane = &r->lanes[l];
    gmres_start(&lane->gmres, scaled.velocity, known_gain(r, l, unit * scaled.velocity));
    const Progress progress = {
        .rough = r->pass == ROUGH_PASS,
        .iterate = {sqrt(r->task.velocity_squared[l]), sqrt(r->task.pressure_squared[l])},
        .correction = {unit * scaled.velocity, unit * scaled.pressure},
        .earlier = lane->earlier,
        .may_stall = r->pass > 0,
        .contraction = gmres_contraction(&lane->gmres),
    };
    lane->verdict = accuracy_verdict(problem->scheme, problem->factor, &progress);
    if (problem->rough_suffices)
        lane->verdict.goal = fmax(lane->verdict.goal, 0.2 * progress.correction.velocity);
    lane->earlier = progress.correction.velocity;
    check_iterating(r, l);
}

/* Leaves P^-1 r as the first vector, and each lane with its verdict. */
static void start_pass(Refinement *r) {
    r->vector_count = 0;
    r->has_wind = r->has_wind && r->problem->scheme->convection == CONVECTION_LINEAR;
    r->task.residual = add_vector(r);
    if (find_residual(r))
        find_residual(r);
    apply_factor(r, r->task.residual);
    profile_begin(EVENT_VECTORS);
    r->kernels->dots((Basis){1, r->vectors, &r->weights[0]}, r->vectors[0], 0, r->velocity_size);
    r->kernels->dots((Basis){1, r->vectors, &r->weights[1]}, r->vectors[0], r->velocity_size,
                     r->size);
    profile_end(EVENT_VECTORS, on_all_unknowns(r, 1));
    for (int l = 0; l < r->count; l++)
        if (r->lanes[l].active)
            judge_lane(r, l, (Norms){sqrt(r->weights[0][l]), sqrt(r->weights[1][l])});
}

static void apply_g(Refinement *r, int j, void *next) {
    const Scheme *scheme = r->problem->scheme;
    LaneValues scale = {0};
    for (int l = 0; l < r->count; l++)
        scale[l] = r->lanes[l].iterating ? 1 / r->lanes[l].gmres.norm[j] : 0;
    profile_begin(EVENT_CONVECT);
    if (!r->has_wind)
        r->kernels->find_wind(&r->task, r->problem->factor->wind,
                              reserve(&r->wind, vector_bytes(r)));
    r->has_wind = true;
    r->kernels->convect(r->sweep, scheme, r->wind.data, r->vectors[j], scale, next);
    const int terms = scheme->convection == CONVECTION_IMPLICIT ? 2 : 1;
    profile_end(EVENT_CONVECT,
                on_all_triangles(r, terms * (CONVECTION_OPERATIONS + SCATTER_OPERATIONS)));
    apply_factor(r, next);
}

/* One step of Arnoldi, with classical Gram-Schmidt. */
static void iterate(Refinement *r) {
    const int count = r->vector_count;
    void *next = add_vector(r);
    apply_g(r, count - 1, next);
    double components[MAX_LANES][MAX_BASIS];
    LaneValues squared;
    profile_begin(EVENT_VECTORS);
    r->kernels->dots(first_vectors(r, count), next, 0, r->velocity_size);
    for (int l = 0; l < r->kernels->lanes; l++)
        for (int j = 0; j < count; j++) {
            const double inverse = r->lanes[l].iterating ? 1 / r->lanes[l].gmres.norm[j] : 0;
            components[l][j] = r->weights[j][l] * inverse;
            r->weights[j][l] = components[l][j] * inverse;
        }
    r->kernels->subtract(first_vectors(r, count), next, r->size, r->velocity_size, squared);
    profile_end(EVENT_VECTORS, on_all_unknowns(r, 2 * count + 1));
    for (int l = 0; l < r->count; l++)
        if (r->lanes[l].iterating) {
            gmres_extend(&r->lanes[l].gmres, components[l], sqrt(squared[l]));
            check_iterating(r, l);
        }
}

static bool any_iterating(const Refinement *r) {
    for (int l = 0; l < r->count; l++)
        if (r->lanes[l].iterating)
            return true;
    return false;
}

typedef struct {
    int active, failed;
} LaneCounts;

/* Sets the weights of the correction, and retires the lanes that it will finish. */
static LaneCounts end_pass(Refinement *r) {
    LaneCounts counts = {0, 0};
    for (int l = 0; l < r->kernels->lanes; l++) {
        Lane *lane = &r->lanes[l];
        double weights[MAX_BASIS] = {0};
        if (lane->active && !lane->failed)
            gmres_solution(&lane->gmres, weights);
        for (int j = 0; j < r->vector_count; j++)
            r->weights[j][l] = weights[j];
        const bool is_last = lane->verdict.is_last || r->problem->rough_suffices;
        lane->active = lane->active && !lane->failed && (lane->iterating || !is_last);
        lane->iterating = false;
        counts.active += lane->active;
        counts.failed += lane->failed;
    }
    return counts;
}

static double *refine(Refinement *r, double *state, double *spare) {
    const Problem *problem = r->problem;
    const size_t scratch_rows =
        (size_t)SLOT_ROWS * r->sweep->slot_count + PRESSURE_ROWS * (r->size - r->velocity_size);
    r->task = (ResidualTask){
        .sweep = r->sweep,
        .scheme = problem->scheme,
        .step = problem->step,
        .old = state,
        .base = state,
        .guess = r->guess.data,
        .scratch = reserve(&r->scratch, scratch_rows * r->kernels->lanes * sizeof(double)),
    };
    r->has_wind = false;
    for (r->pass = convects(r) ? ROUGH_PASS : 0;; r->pass++) {
        start_pass(r);
        while (any_iterating(r) && r->vector_count < MAX_BASIS)
            iterate(r);
        const LaneCounts counts = end_pass(r);
        const bool is_done = counts.active + counts.failed == 0;
        double *x = is_done && r->pass <= 0 ? state : r->pass == ROUGH_PASS ? NULL : spare;
        const UpdateTask update = {r->size,      r->task.base,          r->guess.data,
                                   r->pass <= 0, problem->memory->unit, x};
        profile_begin(EVENT_VECTORS);
        r->kernels->update(first_vectors(r, r->vector_count), &update);
        profile_end(EVENT_VECTORS, on_all_unknowns(r, r->vector_count + (x ? 8 : 4)));
        if (!x)
            continue;
        if (counts.active == 0 || r->pass + 1 == MAX_PASSES)
            return x;
        r->task.base = x;
        r->task.guess = NULL;
    }
}

/* A correction fades through the subnormal numbers far from its source, and those are slow. */
static unsigned flush_subnormals(void) {
#ifdef __SSE2__
    const unsigned before = _mm_getcsr();
    _mm_setcsr(before | 0x8040);
    return before;
#else
    return 0;
#endif
}

static void restore_subnormals(unsigned before) {
#ifdef __SSE2__
    _mm_setcsr(before);
#endif
    (void)before;
}

double *refinement_solve(Refinement *refinement, const Problem *problem, double *state,
                         double *spare, Outcome *outcome) {
    Refinement *r = refinement;
    const int lanes = problem->step->lanes;
    r->problem = problem;
    r->kernels = kernels_for(r->family, lanes, problem->factor->in_double);
    r->count = problem->step->count;
    r->solves = 0;
    for (int l = 0; l < lanes; l++) {
        Lane *lane = &r->lanes[l];
        lane->active = l < r->count;
        lane->iterating = lane->failed = false;
        lane->earlier = 0;
        problem->memory->unit[l] = problem->memory->unit[l] > 0 ? problem->memory->unit[l] : 1;
    }
    const unsigned mode = flush_subnormals();
    double *x = refine(r, state, spare);
    restore_subnormals(mode);
    scheme_constrain(problem->scheme, problem->step, state, x);

    *outcome = (Outcome){.solves = r->solves};
    for (int l = 0; l < r->count; l++) {
        outcome->failed[l] = r->lanes[l].failed || r->lanes[l].active;
        problem->memory->gain[l] = r->lanes[l].gmres.gain;
        outcome->gain += r->lanes[l].gmres.gain / r->count;
        for (size_t i = 0; i < r->size && outcome->failed[l] && r->guess.data; i++)
            ((float *)r->guess.data)[i * lanes + l] = 0;
    }
    return x;
}
