/* Small measurements in the plane. */
#ifndef ACNS_MESH_GEOMETRY_H
#define ACNS_MESH_GEOMETRY_H

#include <math.h>

#include "mesh/mesh.h"

/* For qsort: -1, 0 or 1. */
#define COMPARE(a, b) (((a) > (b)) - ((a) < (b)))

/* By x, then by y. */
static inline int compare_points(const double a[2], const double b[2]) {
    return a[0] != b[0] ? COMPARE(a[0], b[0]) : COMPARE(a[1], b[1]);
}

static inline double point_distance(const double a[2], const double b[2]) {
    return hypot(b[0] - a[0], b[1] - a[1]);
}

/* Positive if the corners run counter-clockwise. */
static inline double signed_area(const double a[2], const double b[2], const double c[2]) {
    return 0.5 * ((b[0] - a[0]) * (c[1] - a[1]) - (c[0] - a[0]) * (b[1] - a[1]));
}

static inline double edge_length(const Mesh *mesh, int edge) {
    return point_distance(mesh->vertices[mesh->edges[edge][0]],
                          mesh->vertices[mesh->edges[edge][1]]);
}

static inline double edge_midpoint(const Mesh *mesh, int edge, int axis) {
    const int *ends = mesh->edges[edge];
    return 0.5 * (mesh->vertices[ends[0]][axis] + mesh->vertices[ends[1]][axis]);
}

#endif
