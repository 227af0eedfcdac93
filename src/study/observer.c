#include "study/observer.h"

#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "base/memory.h"

typedef enum { VELOCITY, REFERENCE_VELOCITY, DIFFERENCE, PRESSURE, REFERENCE_PRESSURE } Field;

static const char *const field_names[] = {"velocity", "reference_velocity", "difference",
                                          "pressure", "reference_pressure"};
enum { ERROR_SQUARED, ENERGY, DIVERGENCE_SQUARED };
static const char *const history_names[] = {"error_squared", "energy", "divergence_squared"};

typedef struct {
    char text[128];
} Path;

/* With no name, the row's own. */
static Path path_of(const char *group, int row, const char *name) {
    Path path;
    snprintf(path.text, sizeof path.text, "/%s/row%d%s%s", group, row, *name ? "/" : "", name);
    return path;
}

static const Scheme *scheme_of(const Comparison *comparison) {
    return comparison->scheme.solution->scheme;
}

static const Case *case_of(const Comparison *comparison) {
    return scheme_of(comparison)->discretization->the_case;
}

static int field_count(const Comparison *comparison) {
    return LENGTH(field_names) - (comparison->reference.solution ? 0 : 1);
}

static Shape field_shape(const Comparison *comparison, Field field) {
    return (Shape){comparison->space->node_count, field < PRESSURE ? 3 : 0};
}

void observer_add_columns(const Case *the_case, const Plan *plan, Tally *tally) {
    tally_add_column(tally, "error_l2", plan->row_count);
    tally_add_column(tally, "reference_l2", plan->row_count);
    tally_add_column(tally, "petsc_steps", 1);
    if (the_case->norms)
        tally_add_column(tally, "error_h1", plan->row_count);
    if (the_case->norms && plan->reference != REFERENCE_EXACT)
        tally_add_column(tally, "error_pressure", plan->row_count);
}

void observer_add_statistics(const Comparison *comparison, int row, Tally *tally) {
    const size_t points = (size_t)comparison->space->mesh->triangle_count * comparison->rule.count;
    tally_add_statistic(tally, path_of("quadrature", row, "").text, (Shape){points, 2});
    for (int i = 0; i < field_count(comparison) && case_of(comparison)->fields; i++)
        tally_add_statistic(tally, path_of("fields", row, field_names[i]).text,
                            field_shape(comparison, i));
    for (int i = 0; i < LENGTH(history_names) && case_of(comparison)->norms; i++)
        tally_add_statistic(tally, path_of("history", row, history_names[i]).text,
                            (Shape){scheme_of(comparison)->steps + 1, 0});
}

static void add_mesh(const Space *space, int row, Tally *tally) {
    static const int vtk_order[MAX_ELEMENT_NODES] = {0, 1, 2, 5, 3, 4};
    const Shape points = {space->node_count, 2};
    double *values =
        tally_add_array(tally, path_of("fields", row, "points").text, points, false)->values;
    for (size_t i = 0; i < shape_size(points); i++)
        values[i] = space->points[i / 2][i % 2];
    const Shape triangles = {space->mesh->triangle_count, MAX_ELEMENT_NODES};
    values =
        tally_add_array(tally, path_of("fields", row, "triangles").text, triangles, true)->values;
    for (size_t t = 0; t < triangles.rows; t++)
        for (int i = 0; i < MAX_ELEMENT_NODES; i++)
            *values++ = space->nodes[t][vtk_order[i]];
}

void observer_add_geometry(const Comparison *comparison, int row, Tally *tally) {
    const Case *the_case = case_of(comparison);
    if (the_case->fields || the_case->realizations.count > 0)
        add_mesh(comparison->space, row, tally);
    if (!the_case->norms)
        return;
    const int steps = scheme_of(comparison)->steps;
    const Path path = path_of("history", row, "time");
    double *times = tally_add_array(tally, path.text, (Shape){steps + 1, 0}, false)->values;
    for (int m = 0; m <= steps; m++)
        times[m] = the_case->final_time * m / steps;
}

/* A PointVisit whose context is a Statistic. */
static void set_moments(void *context, size_t index, const double *values, int count) {
    const Statistic *statistic = context;
    double shift = 0, squares = 0;
    for (int lane = 1; lane < count; lane++)
        shift += values[lane] - values[0];
    const double mean = values[0] + shift / count; /* exact where all samples agree */
    for (int lane = 0; lane < count; lane++)
        squares += (values[lane] - mean) * (values[lane] - mean);
    statistic->mean[index] = mean;
    statistic->squares[index] = squares;
}

static Statistic statistic_at(const Tally *batch, const char *group, int row, const char *name) {
    return *tally_statistic(batch, path_of(group, row, name).text);
}

static double *entry_of(const Tally *batch, const char *column, int row, size_t lane) {
    return batch->records + lane * batch->record_width + tally_column(batch, column)->offset + row;
}

static double *field_values(const Comparison *c, Field field, Instant instant) {
    const Side *side = field == VELOCITY || field == PRESSURE ? &c->scheme : &c->reference;
    if (field == DIFFERENCE)
        return comparison_difference(c, instant);
    return (field < PRESSURE ? comparison_velocity : comparison_pressure)(c, side, instant);
}

/* Vectors gain a third component. */
static size_t stored_index(Field field, size_t i) {
    return field < PRESSURE ? i / 2 * 3 + i % 2 : i;
}

static bool is_realization(const Case *the_case, uint64_t sample) {
    for (int i = 0; i < the_case->realizations.count; i++)
        if (the_case->realizations.values[i] == sample)
            return true;
    return false;
}

static void keep_field(const Comparison *c, int row, Field field, Instant instant, bool moments,
                       Tally *batch) {
    const size_t size = (size_t)c->space->node_count * (field < PRESSURE ? 2 : 1);
    double *values = field_values(c, field, instant);
    if (moments) {
        Statistic statistic = statistic_at(batch, "fields", row, field_names[field]);
        for (size_t i = 0; i < size; i++)
            set_moments(&statistic, stored_index(field, i), values + i * instant.lanes,
                        instant.count);
    }
    for (int lane = 0; lane < instant.count; lane++) {
        if (!is_realization(case_of(c), batch->ids[lane]))
            continue;
        Path path;
        snprintf(path.text, sizeof path.text, "/realizations/sample%" PRIu64 "/row%d/step%d/%s",
                 batch->ids[lane], row, instant.step, field_names[field]);
        double *kept = tally_add_array(batch, path.text, field_shape(c, field), false)->values;
        for (size_t i = 0; i < size; i++)
            kept[stored_index(field, i)] = values[i * instant.lanes + lane];
    }
    free(values);
}

static void keep_fields(const Comparison *c, int row, Instant instant, Tally *batch) {
    const Case *the_case = case_of(c);
    const int every = the_case->realizations_every;
    const bool last = instant.step == scheme_of(c)->steps, moments = last && the_case->fields;
    bool frame = false;
    for (int lane = 0; lane < instant.count; lane++)
        if (last || (every > 0 && instant.step % every == 0))
            frame = frame || is_realization(the_case, batch->ids[lane]);
    for (int field = 0; field < field_count(c) && (moments || frame); field++)
        keep_field(c, row, field, instant, moments, batch);
}

static void keep_history(const Comparison *c, int row, Instant instant, const SquaredNorms *norms,
                         Tally *batch) {
    const Scheme *scheme = scheme_of(c);
    const double *state = engine_state(c->scheme.solution->track->engine, scheme);
    double values[LENGTH(history_names)][MAX_LANES];
    sparse_quadratic_form(scheme->discretization->mass, 2, instant.lanes, state, values[ENERGY]);
    sparse_quadratic_form(c->divergence_squared, 1, instant.lanes, state,
                          values[DIVERGENCE_SQUARED]);
    for (int lane = 0; lane < instant.count; lane++) {
        values[ERROR_SQUARED][lane] = norms->difference[lane];
        values[ENERGY][lane] /= 2;
        if (instant.step > 0)
            *entry_of(batch, "error_h1", row, lane) +=
                scheme->k * scheme->viscosity * norms->gradient[lane];
    }
    for (int i = 0; i < LENGTH(history_names); i++) {
        Statistic statistic = statistic_at(batch, "history", row, history_names[i]);
        set_moments(&statistic, instant.step, values[i], instant.count);
    }
}

static void keep_final_errors(const Comparison *c, int row, Instant instant,
                              const SquaredNorms *norms, Tally *batch) {
    const bool of_pressure = tally_column(batch, "error_pressure") != NULL;
    double pressure[MAX_LANES];
    if (of_pressure)
        comparison_impulse_error(c, instant, pressure);
    for (int lane = 0; lane < instant.count; lane++) {
        *entry_of(batch, "error_l2", row, lane) = sqrt(norms->difference[lane]);
        *entry_of(batch, "reference_l2", row, lane) = sqrt(norms->reference[lane]);
        if (of_pressure)
            *entry_of(batch, "error_pressure", row, lane) = pressure[lane];
    }
}

Status observer_look(const Comparison *comparison, int row, Instant instant, Tally *batch,
                     int *failed_lane, Error *error) {
    const bool last = instant.step == scheme_of(comparison)->steps;
    keep_fields(comparison, row, instant, batch);
    if (!last && !case_of(comparison)->norms)
        return STATUS_OK;
    Statistic points = statistic_at(batch, "quadrature", row, "");
    const SquaredNorms norms =
        comparison_norms(comparison, instant, last ? set_moments : NULL, &points);
    for (*failed_lane = 0; *failed_lane < instant.count; ++*failed_lane)
        if (!isfinite(norms.difference[*failed_lane] + norms.gradient[*failed_lane]))
            return FAILED(error, "step %d: the exact solution is not finite", instant.step);
    if (case_of(comparison)->norms)
        keep_history(comparison, row, instant, &norms, batch);
    if (last)
        keep_final_errors(comparison, row, instant, &norms, batch);
    return STATUS_OK;
}
