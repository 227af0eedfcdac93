#include "fem/space.h"

#include <math.h>
#include <stdbool.h>
#include <stdlib.h>

#include "base/memory.h"

static void place_node(const Mesh *mesh, int triangle, int local, double point[2]) {
    const int *corners = mesh->triangles[triangle];
    const double *a = mesh->vertices[corners[local < 3 ? local : (local + 1) % 3]];
    const double *b = mesh->vertices[corners[local < 3 ? local : (local + 2) % 3]];
    for (int axis = 0; axis < 2; axis++)
        point[axis] = 0.5 * (a[axis] + b[axis]);
}

Space *space_create(const Mesh *mesh, int degree) {
    const int count = mesh->vertex_count + (degree == 2 ? mesh->edge_count : 0);
    Space *space = NEW(Space, 1);
    *space = (Space){.mesh = mesh, .degree = degree, .element_size = 3 * degree};
    space->nodes = memory_new(mesh->triangle_count, sizeof *space->nodes);
    space->points = memory_new(count, sizeof *space->points);
    int *number_from_1 = NEW(int, count);
    for (int t = 0; t < mesh->triangle_count; t++)
        for (int i = 0; i < space->element_size; i++) {
            const int entity =
                i < 3 ? mesh->triangles[t][i] : mesh->vertex_count + mesh->triangle_edges[t][i - 3];
            if (number_from_1[entity] == 0) {
                place_node(mesh, t, i, space->points[space->node_count]);
                number_from_1[entity] = ++space->node_count;
            }
            space->nodes[t][i] = number_from_1[entity] - 1;
        }
    free(number_from_1);
    return space;
}

void space_destroy(Space *space) {
    if (!space)
        return;
    free(space->nodes);
    free(space->points);
    free(space);
}

int space_side_node(const Space *space, int triangle, int side, int i) {
    return space->nodes[triangle][i < 2 ? (side + 1 + i) % 3 : 3 + side];
}

Sparse *space_prolongation(const Space *coarse, const Space *fine) {
    const int children = fine->mesh->triangle_count / coarse->mesh->triangle_count;
    const double grid = 2 * sqrt(children);
    bool *done = NEW(bool, fine->node_count);
    Triplets triplets = {0};
    for (int t = 0; t < fine->mesh->triangle_count; t++)
        for (int i = 0; i < fine->element_size; i++) {
            const int node = fine->nodes[t][i], parent = t / children;
            if (done[node])
                continue;
            done[node] = true;
            double lambda[3], values[MAX_ELEMENT_NODES];
            element_barycentric(coarse->mesh, parent, fine->points[node], lambda);
            for (int j = 0; j < 3; j++) /* nested nodes lie on a grid, so the weights are exact */
                lambda[j] = round(lambda[j] * grid) / grid;
            element_values(coarse->degree, lambda, values);
            for (int j = 0; j < coarse->element_size; j++)
                if (values[j] != 0)
                    triplets_add(&triplets, node, coarse->nodes[parent][j], values[j]);
        }
    free(done);
    return sparse_create(fine->node_count, coarse->node_count, &triplets);
}
