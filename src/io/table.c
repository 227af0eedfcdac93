#include "io/table.h"

#include <math.h>
#include <stdlib.h>

#include "base/text.h"
#include "ensemble/statistics.h"

static Series series_of(const Tally *tally, const Column *column, int row) {
    const double *values = tally->count > 0 ? tally->records + column->offset + row : NULL;
    return (Series){values, tally->count, tally->record_width};
}

static void estimate_rows(Result *result, const char *name, const char *column_name,
                          Estimate (*estimator)(Series)) {
    const Column *column = tally_column(&result->tally, column_name);
    if (!column)
        return;
    char *interval_name = text_format("%s_interval", name);
    double *values = result_add_table(result, name, (Shape){column->width, 0}, false);
    double *ends = result_add_table(result, interval_name, (Shape){column->width, 2}, false);
    for (int row = 0; row < column->width; row++) {
        const Estimate estimate = estimator(series_of(&result->tally, column, row));
        values[row] = estimate.value;
        ends[2 * row] = estimate.lower;
        ends[2 * row + 1] = estimate.upper;
    }
    free(interval_name);
}

static void estimate_orders(Result *result, int rows) {
    const double *parameter = result_table(result, "parameter");
    statistics_orders(rows, parameter, result_table(result, "mse"),
                      result_add_table(result, "order", (Shape){rows, 0}, false));
    const Series errors = series_of(&result->tally, tally_column(&result->tally, "error_l2"), 0);
    const Estimate fit = statistics_fitted_order(errors, rows, parameter);
    double *fitted = result_add_table(result, "fitted_order", (Shape){3, 0}, false);
    fitted[0] = fit.value;
    fitted[1] = fit.lower;
    fitted[2] = fit.upper;
}

static const Statistic *row_statistic(const Tally *tally, const char *group, int row,
                                      const char *member) {
    char *path = text_format("/%s/row%d%s", group, row, member);
    const Statistic *statistic = tally_statistic(tally, path);
    free(path);
    return statistic;
}

static double field_variance(const Tally *tally, int row) {
    const Statistic *difference = row_statistic(tally, "quadrature", row, "");
    if (!difference || tally->count < 2)
        return NAN;
    double sum = 0;
    for (size_t i = 0; i < shape_size(difference->shape); i++)
        sum += difference->squares[i];
    return sum / (double)(tally->count - 1);
}

/* Over the steps from 1, as in the paper. */
static double largest_mean(const Tally *tally, const Statistic *statistic) {
    double largest = NAN;
    for (size_t i = 1; i < shape_size(statistic->shape) && tally->count > 0; i++)
        largest = fmax(largest, statistic->mean[i]);
    return largest;
}

void table_update(Result *result) {
    const int rows = result_row_count(result);
    const Tally *tally = &result->tally;
    estimate_rows(result, "mse", "error_l2", statistics_mean_square);
    estimate_rows(result, "variance", "error_l2", statistics_variance);
    estimate_rows(result, "h1_error", "error_h1", statistics_mean);
    estimate_rows(result, "pressure_error", "error_pressure", statistics_mean);
    estimate_orders(result, rows);
    for (int row = 0; row < rows; row++) {
        const Shape shape = {rows, 0};
        result_add_table(result, "field_variance", shape, false)[row] = field_variance(tally, row);
        const Statistic *history = row_statistic(tally, "history", row, "/error_squared");
        if (history)
            result_add_table(result, "max_mse", shape, false)[row] = largest_mean(tally, history);
    }
}
