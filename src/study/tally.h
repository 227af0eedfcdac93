/* What is kept of a set of samples, under the paths of the result file. A tally knows nothing of
 * finite elements, so it can be sent, saved, read and merged without a mesh. */
#ifndef ACNS_STUDY_TALLY_H
#define ACNS_STUDY_TALLY_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef struct {
    size_t rows, columns; /* no columns: one dimension */
} Shape;

/* The dataset /samples/NAME: `width` numbers of each sample's record, from `offset` on. */
typedef struct {
    char *name;
    int offset, width;
} Column;

/* Pointwise moments over the tally's samples, for the group at `path`. */
typedef struct {
    char *path;
    Shape shape;
    double *mean, *squares; /* the sum of squared deviations from the mean */
} Statistic;

/* A dataset that is only passed on: a realization, or the mesh of a field. */
typedef struct {
    char *path;
    Shape shape;
    bool is_integer; /* in the file; here the values are doubles either way */
    double *values;
} Array;

/* Start from {0}. The tally owns all that it points to. Paths start with a slash. */
typedef struct {
    size_t count, capacity;
    uint64_t *ids;
    double *records; /* [sample][record_width] */
    int record_width, column_count, statistic_count, array_count;
    Column *columns;
    Statistic *statistics;
    Array *arrays;
} Tally;

size_t shape_size(Shape shape);

/* Frees everything, and leaves {0}. */
void tally_destroy(Tally *tally);
/* Forgets the samples and the arrays, and zeroes the statistics. */
void tally_clear(Tally *tally);

/* These give zeroed storage. The structs that they return move at the next call of the same kind.
 * Columns come before the first sample. */
void tally_add_column(Tally *tally, const char *name, int width);
Statistic *tally_add_statistic(Tally *tally, const char *path, Shape shape);
Array *tally_add_array(Tally *tally, const char *path, Shape shape, bool is_integer);
/* Gives the sample's record. The caller sees to it that the statistics cover the sample. */
double *tally_add_sample(Tally *tally, uint64_t id);

/* NULL if there is none. */
const Column *tally_column(const Tally *tally, const char *name);
const Statistic *tally_statistic(const Tally *tally, const char *path);
const Array *tally_array(const Tally *tally, const char *path);

/* Whether both have the same columns and statistics, in any order. */
bool tally_matches(const Tally *a, const Tally *b);
/* Adds a matching tally of other samples, by Chan's update, and copies the arrays that `into`
 * lacks. Samples are appended. An `into` that is {0} takes the columns and statistics of `from`. */
void tally_merge(Tally *into, const Tally *from);
/* By ascending id. */
void tally_sort(Tally *tally);

#endif
