/* Seeded random meshes, and files of them. */
#ifndef ACNS_TESTS_MESH_RANDOM_MESH_H
#define ACNS_TESTS_MESH_RANDOM_MESH_H

#include <stdbool.h>

#include "base/text.h"
#include "mesh/mesh.h"

/* From 0 to count - 1. */
int random_below(uint64_t *seed, int count);

/* The unit square as a jittered grid, with random diagonals and without some cells, which makes
 * holes and pieces. Each boundary edge is in part 0 or 1, or unlisted. */
Mesh *random_mesh(uint64_t *seed, int cells_per_side);

typedef struct {
    int version; /* 22, 40 or 41 */
    bool binary, swapped;
} MshFormat;

/* A file in which part p is group p + 1. Nodes get sparse random numbers, and triangles a random
 * order, first corner and orientation. */
Text write_shuffled(const Mesh *mesh, MshFormat format, uint64_t *seed);

#endif
