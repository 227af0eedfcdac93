#include "study/comparison.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "fem/forms.h"

static Side side_create(const Solution *solution, const Space *common) {
    const Discretization *d = solution->track->discretization;
    return (Side){solution, space_prolongation(d->velocity, common),
                  space_prolongation(d->pressure, common)};
}

Comparison *comparison_create(const Solution *scheme, const Solution *reference) {
    const Discretization *d = scheme->track->discretization;
    Comparison *c = NEW(Comparison, 1);
    c->space = space_create(reference ? reference->track->discretization->mesh : d->mesh, 2);
    c->rule = reference ? rule_of_degree_5() : rule_of_degree_8();
    c->scheme = side_create(scheme, c->space);
    if (reference) {
        c->reference = side_create(reference, c->space);
        c->mass = form_mass(c->space);
    }
    for (int i = 0; i < 2 && !reference; i++)
        c->exact[i] = lane_formula_create(d->the_case->exact[i]);
    if (d->the_case->norms) {
        c->stiffness = form_stiffness(c->space);
        c->divergence_squared = form_divergence_squared(d->velocity);
    }
    return c;
}

void comparison_destroy(Comparison *comparison) {
    if (!comparison)
        return;
    sparse_destroy(comparison->scheme.velocity);
    sparse_destroy(comparison->scheme.pressure);
    sparse_destroy(comparison->reference.velocity);
    sparse_destroy(comparison->reference.pressure);
    lane_formula_destroy(comparison->exact[0]);
    lane_formula_destroy(comparison->exact[1]);
    sparse_destroy(comparison->mass);
    sparse_destroy(comparison->stiffness);
    sparse_destroy(comparison->divergence_squared);
    space_destroy(comparison->space);
    free(comparison);
}

static double *prolong(const Sparse *prolongation, int width, const double *values) {
    double *fine = RESIZE(double, NULL, (size_t)prolongation->rows *width);
    sparse_multiply(prolongation, width, values, fine);
    return fine;
}

static void exact_at(const Comparison *c, Instant instant, int component, const double point[2],
                     double *values) {
    const Solution *solution = c->scheme.solution;
    const LaneVariables at = {
        .shared =
            {[VAR_X] = point[0], [VAR_Y] = point[1], [VAR_T] = instant.step * solution->scheme->k},
        .lanes[VAR_W] = engine_brownian(solution->track->engine),
    };
    lane_formula_values(c->exact[component], &at, instant.count, values);
}

double *comparison_velocity(const Comparison *comparison, const Side *side, Instant instant) {
    const Solution *solution = side->solution;
    if (side == &comparison->scheme || solution)
        return prolong(side->velocity, 2 * instant.lanes,
                       engine_state(solution->track->engine, solution->scheme));
    const Space *space = comparison->space;
    double *values = NEW(double, (size_t)space->node_count * 2 * instant.lanes);
    for (size_t i = 0; i < 2 * (size_t)space->node_count; i++)
        exact_at(comparison, instant, (int)(i % 2), space->points[i / 2],
                 values + i * instant.lanes);
    return values;
}

static double *centered_pressure(const Side *side, int lanes, const double *pressure) {
    const Discretization *d = side->solution->track->discretization;
    double *centered = COPY(double, pressure, (size_t)d->pressure->node_count *lanes);
    boundary_center_pressure(d->boundary, lanes, centered);
    double *fine = prolong(side->pressure, lanes, centered);
    free(centered);
    return fine;
}

double *comparison_pressure(const Comparison *comparison, const Side *side, Instant instant) {
    const Scheme *scheme = side->solution->scheme;
    const size_t lanes = instant.lanes;
    const double *state = engine_state(side->solution->track->engine, scheme);
    double *pressure = centered_pressure(side, instant.lanes,
                                         state + scheme->discretization->velocity_size * lanes);
    for (size_t i = 0; i < comparison->space->node_count * lanes; i++)
        pressure[i] /= scheme->pressure_scale;
    return pressure;
}

/* Gives the first array less the second, which is freed. */
static double *subtract(double *from, double *taken, size_t count) {
    for (size_t i = 0; i < count; i++)
        from[i] -= taken[i];
    free(taken);
    return from;
}

double *comparison_difference(const Comparison *comparison, Instant instant) {
    return subtract(comparison_velocity(comparison, &comparison->reference, instant),
                    comparison_velocity(comparison, &comparison->scheme, instant),
                    (size_t)comparison->space->node_count * 2 * instant.lanes);
}

void comparison_impulse_error(const Comparison *comparison, Instant instant, double *squared) {
    const Side *scheme = &comparison->scheme, *reference = &comparison->reference;
    double *difference =
        subtract(centered_pressure(reference, instant.lanes, reference->solution->impulse),
                 centered_pressure(scheme, instant.lanes, scheme->solution->impulse),
                 (size_t)comparison->space->node_count * instant.lanes);
    sparse_quadratic_form(comparison->mass, 1, instant.lanes, difference, squared);
    free(difference);
}

/* One component at one quadrature point. */
typedef struct {
    int triangle, component;
    size_t index;
    double weight, position[2], spacing;
    Shapes shapes;
} Point;

static void field_at(const Comparison *c, Instant instant, const double *field, const Point *point,
                     Derivative derivative, double *values) {
    memset(values, 0, instant.count * sizeof *values);
    for (int i = 0; i < MAX_ELEMENT_NODES; i++) {
        const size_t unknown = 2 * (size_t)c->space->nodes[point->triangle][i] + point->component;
        const double shape = point->shapes.of[derivative][i];
        for (int lane = 0; lane < instant.count; lane++)
            values[lane] += shape * field[unknown * instant.lanes + lane];
    }
}

/* The exact gradient is a central difference, far more accurate than the elements' own. */
static void add_gradient_error(const Comparison *c, Instant instant, const double *velocity,
                               const Point *point, double *sums) {
    for (int axis = 0; axis < 2; axis++) {
        double ours[MAX_LANES], ahead[MAX_LANES], behind[MAX_LANES];
        double from[2] = {point->position[0], point->position[1]}, to[2] = {from[0], from[1]};
        from[axis] -= point->spacing;
        to[axis] += point->spacing;
        field_at(c, instant, velocity, point, SHAPE_DX + axis, ours);
        exact_at(c, instant, point->component, from, behind);
        exact_at(c, instant, point->component, to, ahead);
        for (int lane = 0; lane < instant.count; lane++) {
            const double gap = (ahead[lane] - behind[lane]) / (to[axis] - from[axis]) - ours[lane];
            sums[lane] += point->weight * gap * gap;
        }
    }
}

/* Turns `values` from the scheme's velocity into the difference. */
static void add_exact_errors(const Comparison *c, Instant instant, const double *velocity,
                             const Point *point, double *values, SquaredNorms *norms) {
    double exact[MAX_LANES];
    exact_at(c, instant, point->component, point->position, exact);
    for (int lane = 0; lane < instant.count; lane++) {
        values[lane] = exact[lane] - values[lane];
        norms->difference[lane] += point->weight * values[lane] * values[lane];
        norms->reference[lane] += point->weight * exact[lane] * exact[lane];
    }
    if (c->stiffness)
        add_gradient_error(c, instant, velocity, point, norms->gradient);
}

/* `field` is the difference, or with an exact solution the scheme's velocity. */
static void visit_points(const Comparison *c, Instant instant, const double *field,
                         SquaredNorms *norms, PointVisit *visit, void *context) {
    const Mesh *mesh = c->space->mesh;
    Point point = {0};
    for (; point.triangle < mesh->triangle_count; point.triangle++) {
        const Geometry geometry = element_geometry(mesh, point.triangle);
        point.spacing = 1e-4 * sqrt(geometry.area);
        for (int q = 0; q < c->rule.count; q++) {
            point.weight = geometry.area * c->rule.weight[q];
            point.shapes = element_shapes(2, &geometry, c->rule.point[q]);
            element_position(mesh, point.triangle, c->rule.point[q], point.position);
            for (point.component = 0; point.component < 2; point.component++, point.index++) {
                double values[MAX_LANES];
                field_at(c, instant, field, &point, SHAPE_VALUE, values);
                if (c->exact[0])
                    add_exact_errors(c, instant, field, &point, values, norms);
                for (int lane = 0; lane < instant.count; lane++)
                    values[lane] *= sqrt(point.weight);
                if (visit)
                    visit(context, point.index, values, instant.count);
            }
        }
    }
}

SquaredNorms comparison_norms(const Comparison *comparison, Instant instant, PointVisit *visit,
                              void *context) {
    const Comparison *c = comparison;
    const Solution *reference = c->reference.solution;
    SquaredNorms norms = {0};
    double *field =
        reference ? comparison_difference(c, instant) : comparison_velocity(c, &c->scheme, instant);
    if (visit || !reference)
        visit_points(c, instant, field, &norms, visit, context);
    if (reference)
        sparse_quadratic_form(c->mass, 2, instant.lanes, field, norms.difference);
    if (reference && c->stiffness)
        sparse_quadratic_form(c->stiffness, 2, instant.lanes, field, norms.gradient);
    if (reference && visit)
        sparse_quadratic_form(reference->track->discretization->mass, 2, instant.lanes,
                              engine_state(reference->track->engine, reference->scheme),
                              norms.reference);
    free(field);
    return norms;
}
