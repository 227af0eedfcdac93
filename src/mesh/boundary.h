/* The case's boundary parts become marks on the mesh's edges. */
#ifndef ACNS_MESH_BOUNDARY_H
#define ACNS_MESH_BOUNDARY_H

#include "case/case.h"
#include "mesh/gmsh/file.h"
#include "mesh/mesh.h"

/* `node_vertex` gives the vertex of each of the file's nodes, or -1. */
Status boundary_mark_parts(const Case *the_case, const GmshFile *file, const int *node_vertex,
                           Mesh *mesh, Text *warnings, Error *error);

#endif
