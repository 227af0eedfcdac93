#include <stdlib.h>

#include "base/memory.h"
#include "mesh/geometry.h"
#include "mesh/mesh.h"

static double *vertices_and_midpoints(const Mesh *mesh) {
    double *vertices = NEW(double, 2 * (size_t)(mesh->vertex_count + mesh->edge_count));
    for (int axis = 0; axis < 2; axis++) {
        for (int v = 0; v < mesh->vertex_count; v++)
            vertices[2 * v + axis] = mesh->vertices[v][axis];
        for (int e = 0; e < mesh->edge_count; e++)
            vertices[2 * (mesh->vertex_count + e) + axis] = edge_midpoint(mesh, e, axis);
    }
    return vertices;
}

/* Child i is at corner i, and child 3 in the middle. */
static int *child_triangles(const Mesh *mesh) {
    int *children = NEW(int, 12 * (size_t)mesh->triangle_count);
    for (int t = 0; t < mesh->triangle_count; t++) {
        const int *edges = mesh->triangle_edges[t];
        for (int i = 0; i < 3; i++) {
            int *child = &children[3 * (4 * t + i)];
            child[0] = mesh->triangles[t][i];
            child[1] = mesh->vertex_count + edges[(i + 2) % 3];
            child[2] = mesh->vertex_count + edges[(i + 1) % 3];
            children[3 * (4 * t + 3) + i] = mesh->vertex_count + edges[i];
        }
    }
    return children;
}

static void inherit_parts(const Mesh *coarse, Mesh *fine) {
    for (int e = 0; e < fine->edge_count; e++) {
        if (fine->edge_part[e] == EDGE_INTERIOR)
            continue;
        const int *ends = fine->edges[e];
        const int midpoint = ends[0] > ends[1] ? ends[0] : ends[1];
        fine->edge_part[e] = coarse->edge_part[midpoint - coarse->vertex_count];
    }
}

Mesh *mesh_refine(const Mesh *mesh) {
    double *vertices = vertices_and_midpoints(mesh);
    int *triangles = child_triangles(mesh);
    Mesh *fine = mesh_create(mesh->vertex_count + mesh->edge_count, vertices,
                             4 * mesh->triangle_count, triangles);
    free(triangles);
    free(vertices);
    inherit_parts(mesh, fine);
    return fine;
}
