/* One order for a mesh, whatever its file's version, numbering and orientation. */
#ifndef ACNS_MESH_ORDER_H
#define ACNS_MESH_ORDER_H

#include "mesh/gmsh/file.h"
#include "mesh/mesh.h"

/* Turns each triangle counter-clockwise from its leftmost corner, sorts the triangles along a
 * Hilbert curve of their centroids, and takes a repeated one once. None may be degenerate. */
void order_triangles(GmshFile *file);

/* The mesh of the file's triangles, with vertices numbered by first use. Fills `node_vertex`, which
 * has an entry for each node; it is -1 for a node in no triangle. */
Mesh *order_create_mesh(const GmshFile *file, int *node_vertex);

#endif
