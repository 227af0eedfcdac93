#include "mesh/validate.h"

#include <float.h>
#include <stdlib.h>

#include "base/memory.h"
#include "mesh/geometry.h"

/* The spread of z, over the size of the mesh, that is only the noise of a CAD kernel. */
static const double PLANE_TOLERANCE = 1e-6;
/* The least height of a triangle, over its longest side. */
static const double FLATTEST_TRIANGLE = 1e-12;
/* The relative error that coordinates printed with 16 digits can add up to. */
static const double ROUNDING = 8 * DBL_EPSILON;
/* The distance, over the shortest boundary edge, within which vertices coincide. */
static const double SEAM_TOLERANCE = 1e-3;

#define LEAVE_OUT_OTHERS                                                                           \
    "make each Plane Surface leave out the others, as holes or with BooleanFragments"

/* Each probe costs a pass over the triangles. */
enum { MOST_PIECES_PROBED = 64 };

static Status check_planar(const GmshFile *file, Error *error) {
    const GmshBox box = gmsh_bounding_box(file);
    const double low = box.lowest[2], high = box.highest[2];
    if (high - low <= PLANE_TOLERANCE * box.plane_size + ROUNDING * fabs(high))
        return STATUS_OK;
    return BAD_INPUT(error,
                     "%s: the mesh is not planar in x and y: z runs from %.9g to %.9g; draw the "
                     "surface at z = 0, or bring it there with Rotate in the .geo file",
                     file->source.path, low, high);
}

static bool is_degenerate(const GmshFile *file, const GmshElement *triangle) {
    const double *corners[3];
    for (int i = 0; i < 3; i++)
        corners[i] = gmsh_corner(file, triangle, i);
    double longest = 0;
    for (int i = 0; i < 3; i++)
        longest = fmax(longest, point_distance(corners[i], corners[(i + 1) % 3]));
    const double from_origin = fmax(fabs(corners[0][0]), fabs(corners[0][1]));
    const double least_height = FLATTEST_TRIANGLE * longest + ROUNDING * from_origin;
    const double area = fabs(signed_area(corners[0], corners[1], corners[2]));
    return area < DBL_MIN || 2 * area <= least_height * longest;
}

static long long corner_tag(const GmshFile *file, const GmshElement *triangle, int i) {
    return file->nodes[triangle->nodes[i]].tag;
}

Status validate_shapes(const GmshFile *file, Error *error) {
    TRY(check_planar(file, error));
    for (int t = 0; t < file->triangle_count; t++) {
        const GmshElement *triangle = &file->triangles[t];
        const double *corner = gmsh_corner(file, triangle, 0);
        if (is_degenerate(file, triangle))
            return BAD_INPUT_AT(&file->source, triangle->offset, error,
                                "triangle %lld at (%g, %g) is degenerate: its nodes %lld, %lld and "
                                "%lld lie on one line; merge repeated points with Coherence in the "
                                ".geo file, or try another Mesh.Algorithm",
                                (long long)triangle->tag, corner[0], corner[1],
                                corner_tag(file, triangle, 0), corner_tag(file, triangle, 1),
                                corner_tag(file, triangle, 2));
    }
    return STATUS_OK;
}

static int count_triangles_at(const Mesh *mesh, int edge) {
    int count = 0;
    for (int t = 0; t < mesh->triangle_count; t++)
        for (int i = 0; i < 3; i++)
            count += mesh->triangle_edges[t][i] == edge;
    return count;
}

static Status refuse_overlap(const GmshFile *file, const Mesh *mesh, int edge, const GmshElement *a,
                             const GmshElement *b, Error *error) {
    if (a->offset > b->offset)
        return refuse_overlap(file, mesh, edge, b, a, error);
    const int count = count_triangles_at(mesh, edge);
    if (count > 2)
        error_format(error, "the edge there is in %d triangles; " LEAVE_OUT_OTHERS, count);
    else
        error_format(error, "the mesh folds over the edge there; check that no Curve Loop crosses "
                            "itself or another, and " LEAVE_OUT_OTHERS);
    error_prefix(error, "triangles %lld and %lld overlap at (%g, %g): ", (long long)a->tag,
                 (long long)b->tag, edge_midpoint(mesh, edge, 0), edge_midpoint(mesh, edge, 1));
    source_locate(&file->source, b->offset, error);
    return STATUS_BAD_INPUT;
}

Status validate_neighbors(const GmshFile *file, const Mesh *mesh, Error *error) {
    /* The triangles on the right and on the left of each edge. */
    const GmshElement *(*beside)[2] = memory_new(mesh->edge_count, sizeof *beside);
    Status status = STATUS_OK;
    for (int t = 0; t < mesh->triangle_count && status == STATUS_OK; t++) {
        for (int i = 0; i < 3 && status == STATUS_OK; i++) {
            const int edge = mesh->triangle_edges[t][i];
            const bool left = mesh->triangles[t][(i + 1) % 3] == mesh->edges[edge][0];
            if (beside[edge][left])
                status = refuse_overlap(file, mesh, edge, beside[edge][left], &file->triangles[t],
                                        error);
            beside[edge][left] = &file->triangles[t];
        }
    }
    free(beside);
    return status;
}

static int triangle_piece(const Mesh *mesh, int triangle) {
    return mesh->vertex_piece[mesh->triangles[triangle][0]];
}

static bool covers(const Mesh *mesh, int triangle, const double point[2]) {
    const int *corners = mesh->triangles[triangle];
    for (int i = 0; i < 3; i++)
        if (signed_area(point, mesh->vertices[corners[i]], mesh->vertices[corners[(i + 1) % 3]]) <
            0)
            return false;
    return true;
}

static Status probe_centroid(const GmshFile *file, const Mesh *mesh, int probe, Error *error) {
    double centroid[2] = {0, 0};
    for (int i = 0; i < 3; i++)
        for (int axis = 0; axis < 2; axis++)
            centroid[axis] += mesh->vertices[mesh->triangles[probe][i]][axis] / 3;
    for (int t = 0; t < mesh->triangle_count; t++)
        if (triangle_piece(mesh, t) != triangle_piece(mesh, probe) && covers(mesh, t, centroid))
            return BAD_INPUT_AT(&file->source, file->triangles[probe].offset, error,
                                "triangles %lld and %lld overlap at (%g, %g): one surface lies on "
                                "another; " LEAVE_OUT_OTHERS,
                                (long long)file->triangles[probe].tag,
                                (long long)file->triangles[t].tag, centroid[0], centroid[1]);
    return STATUS_OK;
}

Status validate_pieces(const GmshFile *file, const Mesh *mesh, Error *error) {
    if (mesh->piece_count == 1)
        return STATUS_OK;
    bool probed[MOST_PIECES_PROBED] = {false};
    for (int t = 0; t < mesh->triangle_count; t++) {
        const int piece = triangle_piece(mesh, t);
        if (piece < MOST_PIECES_PROBED && !probed[piece]) {
            TRY(probe_centroid(file, mesh, t, error));
            probed[piece] = true;
        }
    }
    return STATUS_OK;
}

typedef struct {
    double cell[2];
    int vertex;
} Spot;

static int compare_spots(const void *first, const void *second) {
    const Spot *a = first, *b = second;
    const int order = compare_points(a->cell, b->cell);
    return order != 0 ? order : COMPARE(a->vertex, b->vertex);
}

/* The start of each boundary edge on a fine grid, sorted so that those in one cell are adjacent. */
static Spot *boundary_spots(const Mesh *mesh, int *count) {
    Spot *spots = NEW(Spot, mesh->edge_count);
    double shortest = INFINITY;
    *count = 0;
    for (int e = 0; e < mesh->edge_count; e++) {
        if (mesh->edge_part[e] != EDGE_INTERIOR) {
            spots[(*count)++].vertex = mesh->edges[e][0];
            shortest = fmin(shortest, edge_length(mesh, e));
        }
    }
    /* The odd shift keeps round coordinates away from the grid's lines. */
    for (Spot *spot = spots; spot < spots + *count; spot++)
        for (int axis = 0; axis < 2; axis++)
            spot->cell[axis] =
                floor(mesh->vertices[spot->vertex][axis] / (SEAM_TOLERANCE * shortest) + M_1_PI);
    qsort(spots, *count, sizeof *spots, compare_spots);
    return spots;
}

void validate_seams(const char *path, const Mesh *mesh, Text *warnings) {
    int count = 0, doubled = 0;
    Spot *spots = boundary_spots(mesh, &count);
    const double *example = NULL;
    for (int i = count - 1; i > 0; i--) {
        if (spots[i].vertex != spots[i - 1].vertex &&
            compare_points(spots[i].cell, spots[i - 1].cell) == 0) {
            example = mesh->vertices[spots[i].vertex];
            doubled++;
        }
    }
    if (example)
        text_append(warnings,
                    "%s: distinct boundary nodes coincide (%d, the first at (%g, %g)), so no flow "
                    "crosses there; if the surfaces should be joined, add Coherence to the .geo "
                    "file\n",
                    path, doubled, example[0], example[1]);
    free(spots);
}
