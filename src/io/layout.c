#include "io/layout.h"

#include <stdlib.h>
#include <string.h>

#include "base/input_limits.h"
#include "base/memory.h"
#include "base/text.h"

static const char SAMPLES[] = "/samples/", IDS[] = "/samples/id";

static bool starts_with(const char *path, const char *start) {
    return strncmp(path, start, strlen(start)) == 0;
}

static bool ends_with(const char *path, const char *end) {
    return strlen(path) >= strlen(end) && strcmp(path + strlen(path) - strlen(end), end) == 0;
}

static bool same_shape(Shape a, Shape b) {
    return a.rows == b.rows && a.columns == b.columns;
}

static bool is_column(const Array *array) {
    return starts_with(array->path, SAMPLES) && strcmp(array->path, IDS) != 0;
}

static bool fits(const Array *array, size_t samples, size_t rows) {
    if (strcmp(array->path, IDS) == 0)
        return array->is_integer && array->shape.columns == 0;
    if (is_column(array))
        return same_shape(array->shape,
                          (Shape){samples, ends_with(array->path, "/petsc_steps") ? 1 : rows});
    if (strcmp(array->path, "/table/fitted_order") == 0)
        return same_shape(array->shape, (Shape){3, 0});
    if (starts_with(array->path, "/table/"))
        return same_shape(array->shape, (Shape){rows, ends_with(array->path, "_interval") ? 2 : 0});
    return true;
}

static Status check_datasets(const Tally *datasets, Error *error) {
    static const char *const required[] = {
        IDS,        "/samples/error_l2", "/samples/reference_l2", "/table/parameter",
        "/table/k", "/table/h",          "/table/epsilon",        "/table/steps"};
    for (int i = 0; i < LENGTH(required); i++)
        if (!tally_array(datasets, required[i]))
            return BAD_INPUT(error, "%s is missing", required[i]);
    const size_t samples = tally_array(datasets, IDS)->shape.rows;
    const size_t rows = tally_array(datasets, "/table/parameter")->shape.rows;
    if (rows == 0 || rows > LIMIT_ROWS)
        return BAD_INPUT(error, "its table has %zu rows", rows);
    for (int i = 0; i < datasets->array_count; i++)
        if (!fits(&datasets->arrays[i], samples, rows))
            return BAD_INPUT(error, "%s has the wrong shape", datasets->arrays[i].path);
    return STATUS_OK;
}

static void copy_column(const Array *array, Tally *tally) {
    const Column *column = tally_column(tally, array->path + strlen(SAMPLES));
    for (size_t s = 0; s < tally->count; s++)
        memcpy(tally->records + s * tally->record_width + column->offset,
               array->values + s * column->width, column->width * sizeof(double));
}

static Status make_samples(const Tally *datasets, Result *result, Error *error) {
    Tally *tally = &result->tally;
    const Array *ids = tally_array(datasets, IDS), *arrays = datasets->arrays;
    for (int i = 0; i < datasets->array_count; i++)
        if (is_column(&arrays[i]))
            tally_add_column(tally, arrays[i].path + strlen(SAMPLES), (int)arrays[i].shape.columns);
    for (size_t s = 0; s < ids->shape.rows; s++) {
        uint64_t id = 0;
        memcpy(&id, &ids->values[s], sizeof id);
        if (s > 0 ? id <= tally->ids[s - 1] : id < result->first_sample)
            return BAD_INPUT(error, "%s does not ascend from first_sample", IDS);
        tally_add_sample(tally, id);
    }
    for (int i = 0; i < datasets->array_count; i++)
        if (is_column(&arrays[i]))
            copy_column(&arrays[i], tally);
    return STATUS_OK;
}

static Status make_statistic(const Tally *datasets, const Array *mean, Tally *tally, Error *error) {
    char *group = text_format("%.*s", (int)(strrchr(mean->path, '/') - mean->path), mean->path);
    char *variance_path = text_format("%s/variance", group);
    const Array *variance = tally_array(datasets, variance_path);
    const Statistic *statistic = tally_add_statistic(tally, group, mean->shape);
    free(variance_path);
    free(group);
    if (!variance || !same_shape(variance->shape, mean->shape))
        return BAD_INPUT(error, "%s has no variance of its shape", mean->path);
    for (size_t i = 0; i < shape_size(mean->shape) && tally->count > 0; i++) {
        statistic->mean[i] = mean->values[i];
        statistic->squares[i] = variance->values[i] * (double)(tally->count - 1);
    }
    return STATUS_OK;
}

static void copy_array(const Array *array, Tally *tally) {
    memcpy(tally_add_array(tally, array->path, array->shape, array->is_integer)->values,
           array->values, shape_size(array->shape) * sizeof(double));
}

Status layout_sort_datasets(const Tally *datasets, Result *result, Error *error) {
    TRY(check_datasets(datasets, error));
    TRY(make_samples(datasets, result, error));
    for (int i = 0; i < datasets->array_count; i++) {
        const Array *array = &datasets->arrays[i];
        if (starts_with(array->path, "/table/") || starts_with(array->path, "/mesh/"))
            copy_array(array, &result->summary);
        else if (ends_with(array->path, "/mean"))
            TRY(make_statistic(datasets, array, &result->tally, error));
        else if (!starts_with(array->path, SAMPLES) && !ends_with(array->path, "/variance"))
            copy_array(array, &result->tally);
    }
    return STATUS_OK;
}
