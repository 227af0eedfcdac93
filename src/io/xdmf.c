#include "io/xdmf.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"

/* The array at /realizations/sampleS/rowR/stepM/NAME. */
typedef struct {
    uint64_t sample, row, step;
    const char *name;
    const Array *array;
} Snapshot;

typedef struct {
    const Array *points, *triangles;
} RowMesh;

typedef struct {
    const Tally *tally;
    const double *time_steps;
    const RowMesh *meshes;
    const char *file; /* escaped */
    Text *xdmf;
} Writer;

static const char *file_name(const char *path) {
    const char *slash = strrchr(path, '/');
    return slash ? slash + 1 : path;
}

const char *xdmf_name_problem(const char *result_path) {
    const char *name = file_name(result_path);
    if (strchr(name, ':'))
        return "XDMF readers end a file's name at a colon";
    return NULL;
}

static char *escape(const char *name) {
    Text escaped = {0};
    for (const char *c = name; *c; c++)
        if (strchr("&<>\"'", *c))
            text_append(&escaped, "&#%d;", *c);
        else
            text_append_bytes(&escaped, c, 1);
    return text_release(&escaped);
}

static void write_data(const Writer *writer, const char *path, const char *suffix, Shape shape,
                       bool is_integer) {
    text_append(writer->xdmf, "<DataItem Format=\"HDF\" NumberType=\"%s\" Precision=\"8\" ",
                is_integer ? "Int" : "Float");
    text_append(writer->xdmf, "Dimensions=\"%zu", shape.rows);
    if (shape.columns > 0)
        text_append(writer->xdmf, " %zu", shape.columns);
    text_append(writer->xdmf, "\">./%s:%s%s</DataItem>", writer->file, path, suffix);
}

static void write_mesh(const Writer *writer, RowMesh mesh) {
    text_append(writer->xdmf, "  <Topology TopologyType=\"Triangle_6\" NumberOfElements=\"%zu\">",
                mesh.triangles->shape.rows);
    write_data(writer, mesh.triangles->path, "", mesh.triangles->shape, true);
    text_append(writer->xdmf, "</Topology>\n  <Geometry GeometryType=\"XY\">");
    write_data(writer, mesh.points->path, "", mesh.points->shape, false);
    text_append(writer->xdmf, "</Geometry>\n");
}

/* The dataset `path`, or with a `moment` that dataset of the statistic at `path`. */
static void write_field(const Writer *writer, const char *path, const char *moment, Shape shape) {
    char *name = escape(file_name(path));
    char *suffix = moment ? text_format("/%s", moment) : text_copy("");
    text_append(writer->xdmf, "  <Attribute Name=\"%s%s%s\" AttributeType=\"%s\" Center=\"Node\">",
                name, moment ? "_" : "", moment ? moment : "",
                shape.columns > 0 ? "Vector" : "Scalar");
    write_data(writer, path, suffix, shape, false);
    text_append(writer->xdmf, "</Attribute>\n");
    free(name);
    free(suffix);
}

/* Reads the label and the number after it, and moves past both. */
static bool take_number(const char **cursor, const char *label, uint64_t *number) {
    const size_t length = strlen(label);
    if (strncmp(*cursor, label, length) != 0)
        return false;
    char *end;
    *number = strtoull(*cursor + length, &end, 10);
    *cursor = end;
    return *end == '/';
}

static void write_statistics(const Writer *writer, int row) {
    bool started = false;
    for (int i = 0; i < writer->tally->statistic_count; i++) {
        const Statistic *statistic = &writer->tally->statistics[i];
        const char *cursor = statistic->path;
        uint64_t its_row;
        if (!take_number(&cursor, "/fields/row", &its_row) || its_row != (uint64_t)row)
            continue;
        if (!started) {
            text_append(writer->xdmf, "<Grid Name=\"row%d\" GridType=\"Uniform\">\n", row);
            write_mesh(writer, writer->meshes[row]);
        }
        started = true;
        write_field(writer, statistic->path, "mean", statistic->shape);
        write_field(writer, statistic->path, "variance", statistic->shape);
    }
    if (started)
        text_append(writer->xdmf, "</Grid>\n");
}

static bool same_series(const Snapshot *a, const Snapshot *b) {
    return a->sample == b->sample && a->row == b->row;
}

static int compare_snapshots(const void *first, const void *second) {
    const Snapshot *a = first, *b = second;
    if (a->sample != b->sample)
        return a->sample < b->sample ? -1 : 1;
    if (a->row != b->row)
        return a->row < b->row ? -1 : 1;
    if (a->step != b->step)
        return a->step < b->step ? -1 : 1;
    return strcmp(a->name, b->name);
}

/* Writes the instant that starts at `first`, and gives the first snapshot after it. */
static const Snapshot *write_instant(const Writer *writer, const Snapshot *first,
                                     const Snapshot *end) {
    text_append(writer->xdmf,
                " <Grid Name=\"sample%" PRIu64 "_row%" PRIu64 "_step%" PRIu64
                "\" GridType=\"Uniform\">\n",
                first->sample, first->row, first->step);
    /* Rounded, so that rows with different time steps agree on the instants that they share. */
    text_append(writer->xdmf, "  <Time Value=\"%.12g\"/>\n",
                (double)first->step * writer->time_steps[first->row]);
    write_mesh(writer, writer->meshes[first->row]);
    const Snapshot *next = first;
    for (; next < end && same_series(next, first) && next->step == first->step; next++)
        write_field(writer, next->array->path, NULL, next->array->shape);
    text_append(writer->xdmf, " </Grid>\n");
    return next;
}

static const Snapshot *write_series(const Writer *writer, const Snapshot *first,
                                    const Snapshot *end) {
    text_append(writer->xdmf,
                "<Grid Name=\"sample%" PRIu64 "_row%" PRIu64
                "\" GridType=\"Collection\" CollectionType=\"Temporal\">\n",
                first->sample, first->row);
    const Snapshot *next = first;
    while (next < end && same_series(next, first))
        next = write_instant(writer, next, end);
    text_append(writer->xdmf, "</Grid>\n");
    return next;
}

static bool parse_snapshot(const Array *array, Snapshot *snapshot) {
    *snapshot = (Snapshot){.name = array->path, .array = array};
    return take_number(&snapshot->name, "/realizations/sample", &snapshot->sample) &&
           take_number(&snapshot->name, "/row", &snapshot->row) &&
           take_number(&snapshot->name, "/step", &snapshot->step);
}

static bool has_mesh(const Writer *writer, uint64_t row) {
    return writer->meshes[row].points && writer->meshes[row].triangles;
}

static void write_realizations(const Writer *writer, int rows) {
    const Tally *tally = writer->tally;
    Snapshot *snapshots = NEW(Snapshot, tally->array_count), *end = snapshots;
    for (int i = 0; i < tally->array_count; i++)
        if (parse_snapshot(&tally->arrays[i], end) && end->row < (uint64_t)rows &&
            has_mesh(writer, end->row))
            end++;
    qsort(snapshots, end - snapshots, sizeof(Snapshot), compare_snapshots);
    for (const Snapshot *next = snapshots; next < end;)
        next = write_series(writer, next, end);
    free(snapshots);
}

static const Array *row_array(const Tally *tally, int row, const char *name) {
    char *path = text_format("/fields/row%d/%s", row, name);
    const Array *array = tally_array(tally, path);
    free(path);
    return array;
}

bool xdmf_describe(const Tally *tally, int rows, const double *time_steps, const char *result_path,
                   Text *xdmf) {
    RowMesh *meshes = NEW(RowMesh, rows);
    for (int row = 0; row < rows; row++)
        meshes[row] =
            (RowMesh){row_array(tally, row, "points"), row_array(tally, row, "triangles")};
    char *file = escape(file_name(result_path));
    Text grids = {0};
    const Writer writer = {tally, time_steps, meshes, file, &grids};
    for (int row = 0; row < rows; row++)
        if (tally->count > 0 && has_mesh(&writer, row))
            write_statistics(&writer, row);
    write_realizations(&writer, rows);
    if (grids.length > 0)
        text_append(xdmf,
                    "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<Xdmf Version=\"3.0\">\n<Domain>\n"
                    "%s</Domain>\n</Xdmf>\n",
                    grids.data);
    free(grids.data);
    free(file);
    free(meshes);
    return grids.length > 0;
}
