#include "study/tally.h"

#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "base/text.h"

size_t shape_size(Shape shape) {
    return shape.rows * (shape.columns > 0 ? shape.columns : 1);
}

void tally_clear(Tally *tally) {
    for (int i = 0; i < tally->array_count; i++) {
        free(tally->arrays[i].path);
        free(tally->arrays[i].values);
    }
    for (int i = 0; i < tally->statistic_count; i++) {
        const Statistic *statistic = &tally->statistics[i];
        memset(statistic->mean, 0, shape_size(statistic->shape) * sizeof(double));
        memset(statistic->squares, 0, shape_size(statistic->shape) * sizeof(double));
    }
    tally->array_count = 0;
    tally->count = 0;
}

void tally_destroy(Tally *tally) {
    tally_clear(tally);
    for (int i = 0; i < tally->column_count; i++)
        free(tally->columns[i].name);
    for (int i = 0; i < tally->statistic_count; i++) {
        free(tally->statistics[i].path);
        free(tally->statistics[i].mean);
        free(tally->statistics[i].squares);
    }
    free(tally->ids);
    free(tally->records);
    free(tally->columns);
    free(tally->statistics);
    free(tally->arrays);
    *tally = (Tally){0};
}

void tally_add_column(Tally *tally, const char *name, int width) {
    tally->columns = RESIZE(Column, tally->columns, tally->column_count + 1);
    tally->columns[tally->column_count++] = (Column){text_copy(name), tally->record_width, width};
    tally->record_width += width;
}

Statistic *tally_add_statistic(Tally *tally, const char *path, Shape shape) {
    const size_t size = shape_size(shape);
    tally->statistics = RESIZE(Statistic, tally->statistics, tally->statistic_count + 1);
    Statistic *added = &tally->statistics[tally->statistic_count++];
    *added = (Statistic){text_copy(path), shape, NEW(double, size), NEW(double, size)};
    return added;
}

Array *tally_add_array(Tally *tally, const char *path, Shape shape, bool is_integer) {
    tally->arrays = RESIZE(Array, tally->arrays, tally->array_count + 1);
    Array *added = &tally->arrays[tally->array_count++];
    *added = (Array){text_copy(path), shape, is_integer, NEW(double, shape_size(shape))};
    return added;
}

double *tally_add_sample(Tally *tally, uint64_t id) {
    const size_t width = tally->record_width;
    if (tally->count == tally->capacity) {
        tally->capacity += tally->capacity / 2 + 64;
        tally->ids = RESIZE(uint64_t, tally->ids, tally->capacity);
        tally->records = RESIZE(double, tally->records, tally->capacity *width);
    }
    tally->ids[tally->count] = id;
    return memset(tally->records + tally->count++ * width, 0, width * sizeof(double));
}

const Column *tally_column(const Tally *tally, const char *name) {
    for (int i = 0; i < tally->column_count; i++)
        if (strcmp(tally->columns[i].name, name) == 0)
            return &tally->columns[i];
    return NULL;
}

const Statistic *tally_statistic(const Tally *tally, const char *path) {
    for (int i = 0; i < tally->statistic_count; i++)
        if (strcmp(tally->statistics[i].path, path) == 0)
            return &tally->statistics[i];
    return NULL;
}

static const Array *find_array(const Array *arrays, int count, const char *path) {
    for (int i = 0; i < count; i++)
        if (strcmp(arrays[i].path, path) == 0)
            return &arrays[i];
    return NULL;
}

const Array *tally_array(const Tally *tally, const char *path) {
    return find_array(tally->arrays, tally->array_count, path);
}

bool tally_matches(const Tally *a, const Tally *b) {
    for (int i = 0; i < a->column_count; i++) {
        const Column *other = tally_column(b, a->columns[i].name);
        if (!other || other->width != a->columns[i].width)
            return false;
    }
    for (int i = 0; i < a->statistic_count; i++) {
        const Shape shape = a->statistics[i].shape;
        const Statistic *other = tally_statistic(b, a->statistics[i].path);
        if (!other || other->shape.rows != shape.rows || other->shape.columns != shape.columns)
            return false;
    }
    return a->column_count == b->column_count && a->statistic_count == b->statistic_count;
}

static void merge_statistic(const Statistic *into, double had, const Statistic *from,
                            double added) {
    const size_t size = shape_size(into->shape);
    const double share = added / (had + added);
    for (size_t i = 0; i < size; i++) {
        const double gap = from->mean[i] - into->mean[i];
        into->mean[i] += share * gap;
        into->squares[i] += from->squares[i] + had * share * gap * gap;
    }
}

static void append_samples(Tally *into, const Tally *from) {
    const size_t first = into->count;
    for (size_t s = 0; s < from->count; s++)
        tally_add_sample(into, from->ids[s]);
    for (int i = 0; i < from->column_count; i++) {
        const Column *source = &from->columns[i], *target = tally_column(into, source->name);
        for (size_t s = 0; s < from->count; s++)
            memcpy(into->records + (first + s) * into->record_width + target->offset,
                   from->records + s * from->record_width + source->offset,
                   source->width * sizeof(double));
    }
}

void tally_merge(Tally *into, const Tally *from) {
    if (into->column_count == 0 && into->statistic_count == 0) {
        for (int i = 0; i < from->column_count; i++)
            tally_add_column(into, from->columns[i].name, from->columns[i].width);
        for (int i = 0; i < from->statistic_count; i++)
            tally_add_statistic(into, from->statistics[i].path, from->statistics[i].shape);
    }
    for (int i = 0; i < from->statistic_count && from->count > 0; i++)
        merge_statistic(tally_statistic(into, from->statistics[i].path), (double)into->count,
                        &from->statistics[i], (double)from->count);
    append_samples(into, from);
    const int held = into->array_count;
    for (int i = 0; i < from->array_count; i++) {
        const Array *array = &from->arrays[i];
        if (!find_array(into->arrays, held, array->path))
            memcpy(tally_add_array(into, array->path, array->shape, array->is_integer)->values,
                   array->values, shape_size(array->shape) * sizeof(double));
    }
}

typedef struct {
    uint64_t id;
    size_t place;
} Entry;

static int by_id(const void *a, const void *b) {
    const uint64_t left = ((const Entry *)a)->id, right = ((const Entry *)b)->id;
    return (left > right) - (left < right);
}

void tally_sort(Tally *tally) {
    const size_t width = tally->record_width;
    Entry *entries = NEW(Entry, tally->count);
    double *records = NEW(double, tally->capacity *width);
    for (size_t s = 0; s < tally->count; s++)
        entries[s] = (Entry){tally->ids[s], s};
    qsort(entries, tally->count, sizeof *entries, by_id);
    for (size_t s = 0; s < tally->count; s++) {
        tally->ids[s] = entries[s].id;
        memcpy(records + s * width, tally->records + entries[s].place * width,
               width * sizeof(double));
    }
    free(tally->records);
    free(entries);
    tally->records = records;
}
