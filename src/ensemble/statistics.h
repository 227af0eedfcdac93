/* Estimates with 95% intervals from per-sample values. No MPI: the same values in the same order
 * give the same bits. The cost is linear in the samples, and nothing is stored for each. */
#ifndef ACNS_ENSEMBLE_STATISTICS_H
#define ACNS_ENSEMBLE_STATISTICS_H

#include <stddef.h>

/* Sample s has the finite value values[s * stride]. Where a function takes several rows, row r has
 * values[s * stride + r]. For a tally: {records + column->offset + row, count, record_width}. */
typedef struct {
    const double *values;
    size_t count, stride;
} Series;

/* What needs more samples than there are is NaN. Identical samples give lower = value = upper. */
typedef struct {
    double value, lower, upper;
} Estimate;

/* The mean of values that are never negative. The value needs 1 sample, the interval 3. */
Estimate statistics_mean(Series series);
/* The mean of the squares, likewise. */
Estimate statistics_mean_square(Series series);
/* The unbiased variance. The value needs 2 samples, the interval 4. */
Estimate statistics_variance(Series series);

/* The order of sqrt(mse) in the parameter, from the row above; NaN in the first row, and where an
 * mse or a parameter is not positive or both parameters are equal. */
void statistics_orders(int rows, const double *parameter, const double *mse, double *order);
/* The least-squares order of sqrt(mse) over all rows of the errors. It needs two distinct
 * parameters, and every parameter and mse positive; its interval needs 3 samples. */
Estimate statistics_fitted_order(Series errors, int rows, const double *parameter);

#endif
