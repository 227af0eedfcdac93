#include "mesh/boundary.h"

#include <stdlib.h>

#include "base/memory.h"
#include "mesh/geometry.h"
#include "mesh/groups.h"

typedef struct {
    int lower, higher; /* vertices */
    int edge;
} BoundaryEdge;

typedef struct {
    const Case *the_case;
    const GmshFile *file;
    const int *node_vertex;
    Mesh *mesh;
    int edge_count;
    BoundaryEdge *edges; /* sorted by their vertices */
    bool *selected;      /* an entry for each of the file's lines */
} Boundary;

static BoundaryEdge edge_between(int a, int b, int edge) {
    return (BoundaryEdge){a < b ? a : b, a < b ? b : a, edge};
}

static int compare_edges(const void *first, const void *second) {
    const BoundaryEdge *a = first, *b = second;
    return a->lower != b->lower ? COMPARE(a->lower, b->lower) : COMPARE(a->higher, b->higher);
}

static void collect_edges(Boundary *boundary) {
    const Mesh *mesh = boundary->mesh;
    boundary->edges = NEW(BoundaryEdge, mesh->edge_count);
    for (int e = 0; e < mesh->edge_count; e++)
        if (mesh->edge_part[e] != EDGE_INTERIOR)
            boundary->edges[boundary->edge_count++] =
                edge_between(mesh->edges[e][0], mesh->edges[e][1], e);
    qsort(boundary->edges, boundary->edge_count, sizeof *boundary->edges, compare_edges);
}

static const BoundaryEdge *edge_of_line(const Boundary *boundary, const GmshElement *line) {
    const BoundaryEdge key = edge_between(boundary->node_vertex[line->nodes[0]],
                                          boundary->node_vertex[line->nodes[1]], 0);
    return bsearch(&key, boundary->edges, boundary->edge_count, sizeof key, compare_edges);
}

static Status mark_edge(const Boundary *boundary, int edge, int part, Error *error) {
    Mesh *mesh = boundary->mesh;
    const BoundaryPart *parts = boundary->the_case->parts;
    const int other = mesh->edge_part[edge];
    mesh->edge_part[edge] = part;
    if (other == EDGE_UNLISTED || other == part)
        return STATUS_OK;
    return BAD_INPUT(error,
                     "%s: the boundary parts \"%s\" and \"%s\" share the edge with midpoint "
                     "(%g, %g); an edge can be in only one listed part",
                     parts[part].origin, parts[other].name, parts[part].name,
                     edge_midpoint(mesh, edge, 0), edge_midpoint(mesh, edge, 1));
}

static Status mark_by_formula(const Boundary *boundary, int index, Error *error) {
    const BoundaryPart *part = &boundary->the_case->parts[index];
    bool found = false;
    for (int i = 0; i < boundary->edge_count; i++) {
        const int edge = boundary->edges[i].edge;
        const double variables[VAR_COUNT] = {[VAR_X] = edge_midpoint(boundary->mesh, edge, 0),
                                             [VAR_Y] = edge_midpoint(boundary->mesh, edge, 1)};
        double value = 0;
        TRY(formula_finite_value(part->where, variables, &value, error));
        if (value != 0) {
            TRY(mark_edge(boundary, edge, index, error));
            found = true;
        }
    }
    if (found)
        return STATUS_OK;
    const GmshBox box = gmsh_bounding_box(boundary->file);
    return BAD_INPUT(error,
                     "%s: the boundary part \"%s\" has no edge: %s is false at the midpoint of "
                     "every boundary edge (x runs from %g to %g, and y from %g to %g)",
                     formula_origin(part->where), part->name, formula_text(part->where),
                     box.lowest[0], box.highest[0], box.lowest[1], box.highest[1]);
}

static Status refuse_empty_group(const Boundary *boundary, const BoundaryPart *part, bool has_lines,
                                 Error *error) {
    const char *cause = has_lines ? "none of its lines is on the boundary"
                                  : "it has no lines (Mesh.SaveAll = 1 empties the groups of an "
                                    "MSH 2 file; set it to 0, or save as MSH 4.1)";
    return BAD_INPUT(error, "%s: the boundary part \"%s\" has no edge: %s has that group, but %s",
                     part->origin, part->name, boundary->file->source.path, cause);
}

static Status mark_by_group(const Boundary *boundary, int index, Text *warnings, Error *error) {
    const GmshFile *file = boundary->file;
    const BoundaryPart *part = &boundary->the_case->parts[index];
    if (groups_select_lines(file, part->name, boundary->selected, error) != STATUS_OK) {
        error_prefix(error, "%s: ", part->origin);
        return STATUS_BAD_INPUT;
    }
    int line_count = 0, ignored = 0;
    for (int i = 0; i < file->line_count; i++) {
        if (!boundary->selected[i])
            continue;
        line_count++;
        const BoundaryEdge *found = edge_of_line(boundary, &file->lines[i]);
        if (found)
            TRY(mark_edge(boundary, found->edge, index, error));
        else
            ignored++;
    }
    if (ignored == line_count)
        return refuse_empty_group(boundary, part, line_count > 0, error);
    if (ignored > 0)
        text_append(warnings,
                    "%s: the group \"%s\" has lines that are not on the boundary (%d of %d); its "
                    "condition is not applied to them\n",
                    file->source.path, part->name, ignored, line_count);
    return STATUS_OK;
}

Status boundary_mark_parts(const Case *the_case, const GmshFile *file, const int *node_vertex,
                           Mesh *mesh, Text *warnings, Error *error) {
    Boundary boundary = {.the_case = the_case,
                         .file = file,
                         .node_vertex = node_vertex,
                         .mesh = mesh,
                         .selected = NEW(bool, file->line_count)};
    collect_edges(&boundary);
    Status status = STATUS_OK;
    for (int i = 0; i < the_case->part_count && status == STATUS_OK; i++)
        status = the_case->parts[i].where ? mark_by_formula(&boundary, i, error)
                                          : mark_by_group(&boundary, i, warnings, error);
    free(boundary.edges);
    free(boundary.selected);
    return status;
}
