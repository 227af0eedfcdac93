#include "io/table_text.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/input_limits.h"
#include "base/memory.h"

enum { MOST_COLUMNS = 12, CELL_SIZE = 48 };

typedef enum { STYLE_SCIENTIFIC, STYLE_SHORT, STYLE_WHOLE, STYLE_ORDER, STYLE_QUOTED } Style;

/* Columns of cells, the first of which is the heading. */
typedef struct {
    const Result *result;
    int rows, columns;
    char cells[MOST_COLUMNS][LIMIT_ROWS + 1][CELL_SIZE];
} Grid;

static Grid *grid_create(const Result *result) {
    Grid *grid = NEW(Grid, 1);
    grid->result = result;
    grid->rows = result_row_count(result);
    return grid;
}

static void format_number(char *cell, double value, Style style) {
    if (!isfinite(value))
        snprintf(cell, CELL_SIZE, "-");
    else if (style == STYLE_SCIENTIFIC)
        snprintf(cell, CELL_SIZE, "%.3e", value);
    else if (style == STYLE_QUOTED)
        snprintf(cell, CELL_SIZE, "%.2e", value);
    else if (style == STYLE_SHORT)
        snprintf(cell, CELL_SIZE, "%.4g", value);
    else
        snprintf(cell, CELL_SIZE, "%.*f", style == STYLE_ORDER ? 2 : 0, value);
}

/* Adds nothing if there are no values. */
static void add_values(Grid *grid, const char *heading, const double *values, Style style) {
    if (!values)
        return;
    char(*column)[CELL_SIZE] = grid->cells[grid->columns++];
    snprintf(column[0], CELL_SIZE, "%s", heading);
    for (int row = 0; row < grid->rows; row++)
        format_number(column[row + 1], values[row], style);
}

static void add_dataset(Grid *grid, const char *heading, const char *name, Style style) {
    add_values(grid, heading, result_table(grid->result, name), style);
}

static void add_estimate(Grid *grid, const char *heading, const char *name) {
    char *interval_name = text_format("%s_interval", name);
    const double *ends = result_table(grid->result, interval_name);
    free(interval_name);
    if (!ends)
        return;
    add_dataset(grid, heading, name, STYLE_SCIENTIFIC);
    char(*column)[CELL_SIZE] = grid->cells[grid->columns++];
    snprintf(column[0], CELL_SIZE, "95%% interval");
    for (int row = 0; row < grid->rows; row++)
        if (isnan(ends[2 * row]))
            snprintf(column[row + 1], CELL_SIZE, "-");
        else
            snprintf(column[row + 1], CELL_SIZE, "[%.2e, %.2e]", ends[2 * row], ends[2 * row + 1]);
}

static bool is_relaxed(const Result *result) {
    return result_table(result, "epsilon")[0] > 0;
}

static void add_step_ratio(Grid *grid) {
    const double *epsilon = result_table(grid->result, "epsilon");
    const double *k = result_table(grid->result, "k");
    double ratios[LIMIT_ROWS] = {0};
    for (int row = 0; row < grid->rows; row++)
        ratios[row] = k[row] / epsilon[row];
    add_values(grid, "k/epsilon", is_relaxed(grid->result) ? ratios : NULL, STYLE_SHORT);
}

static void add_mesh_ratio(Grid *grid) {
    const double *epsilon = result_table(grid->result, "epsilon");
    const double *h = result_table(grid->result, "h");
    double ratios[LIMIT_ROWS] = {0};
    for (int row = 0; row < grid->rows; row++)
        ratios[row] = sqrt(epsilon[row]) / h[row];
    add_values(grid, "sqrt(epsilon)/h", is_relaxed(grid->result) ? ratios : NULL, STYLE_SHORT);
}

static bool varies(const Grid *grid, const char *name) {
    const double *values = result_table(grid->result, name);
    for (int row = 1; row < grid->rows; row++)
        if (values[row] != values[0])
            return true;
    return false;
}

static const char *parameter_name(const Result *result) {
    if (result_label_is(result, LABEL_STUDY, "epsilon"))
        return "epsilon";
    return result_label_is(result, LABEL_STUDY, "time") ? "k" : "h";
}

/* What tells the rows apart. */
static void add_parameters(Grid *grid) {
    const char *parameter = parameter_name(grid->result);
    add_dataset(grid, parameter, "parameter", STYLE_SCIENTIFIC);
    if (strcmp(parameter, "epsilon") != 0 && varies(grid, "epsilon"))
        add_dataset(grid, "epsilon", "epsilon", STYLE_SCIENTIFIC);
    if (varies(grid, "steps"))
        add_dataset(grid, "steps", "steps", STYLE_WHOLE);
}

static void grid_finish(Grid *grid, Text *text) {
    int widths[MOST_COLUMNS] = {0};
    for (int column = 0; column < grid->columns; column++)
        for (int line = 0; line <= grid->rows; line++)
            widths[column] = (int)fmax(widths[column], (double)strlen(grid->cells[column][line]));
    for (int line = 0; line <= grid->rows; line++)
        for (int column = 0; column < grid->columns; column++)
            text_append(text, "%*s%s", widths[column], grid->cells[column][line],
                        column + 1 < grid->columns ? "  " : "\n");
    free(grid);
}

void table_text_rows(const Result *result, Text *text) {
    Grid *grid = grid_create(result);
    if (is_relaxed(result))
        add_dataset(grid, "epsilon", "epsilon", STYLE_SCIENTIFIC);
    add_dataset(grid, "steps", "steps", STYLE_WHOLE);
    add_dataset(grid, "k", "k", STYLE_SCIENTIFIC);
    add_dataset(grid, "mesh_refine", "mesh_refine", STYLE_WHOLE);
    add_dataset(grid, "h", "h", STYLE_SHORT);
    add_step_ratio(grid);
    add_mesh_ratio(grid);
    grid_finish(grid, text);
}

static void append_title(const Result *result, Text *text) {
    const char *reference = "saddle-point scheme";
    if (result_label_is(result, LABEL_REFERENCE, "finest"))
        reference = "finest level";
    if (result_label_is(result, LABEL_REFERENCE, "exact"))
        reference = "exact solution";
    text_append(text, "%s: %zu sample%s of e, the L2 error at the final time against the %s\n\n",
                result->labels[LABEL_NAME], result->tally.count,
                result->tally.count == 1 ? "" : "s", reference);
}

static void append_errors(const Result *result, Text *text) {
    Grid *grid = grid_create(result);
    add_parameters(grid);
    add_step_ratio(grid);
    add_mesh_ratio(grid);
    add_estimate(grid, "mse", "mse");
    add_dataset(grid, "order", "order", STYLE_ORDER);
    add_estimate(grid, "variance", "variance");
    add_dataset(grid, "paper's", "paper_variance", STYLE_QUOTED);
    grid_finish(grid, text);
}

static void append_legend(const Result *result, Text *text) {
    const double *fit = result_table(result, "fitted_order");
    text_append(text, "\nmse is the mean of e^2, and variance is that of e%s.\n",
                result_table(result, "paper_variance")
                    ? "; the last column is the paper's variance, as published"
                    : "");
    if (isnan(fit[0]))
        return;
    text_append(text, "order is that of sqrt(mse) in %s; fitted order over all rows: %.3f",
                parameter_name(result), fit[0]);
    if (!isnan(fit[1]))
        text_append(text, ", 95%% interval [%.3f, %.3f]", fit[1], fit[2]);
    text_append(text, ".\n");
}

static void append_norms(const Result *result, Text *text) {
    text_append(text, "\nNorms over all steps of the difference D, as means over the samples\n\n");
    Grid *grid = grid_create(result);
    add_parameters(grid);
    add_mesh_ratio(grid);
    add_dataset(grid, "max mse", "max_mse", STYLE_SCIENTIFIC);
    add_estimate(grid, "k nu sum |grad D|^2", "h1_error");
    add_estimate(grid, "pressure error", "pressure_error");
    grid_finish(grid, text);
}

void table_text_estimates(const Result *result, Text *text) {
    append_title(result, text);
    append_errors(result, text);
    append_legend(result, text);
    if (result_table(result, "max_mse"))
        append_norms(result, text);
}
