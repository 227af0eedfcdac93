/* Whether a file's triangles make a mesh on which one can compute. */
#ifndef ACNS_MESH_VALIDATE_H
#define ACNS_MESH_VALIDATE_H

#include "mesh/gmsh/file.h"
#include "mesh/mesh.h"

/* The triangles lie in one plane z = constant, and none is degenerate. */
Status validate_shapes(const GmshFile *file, Error *error);

/* No edge has two triangles on one side. The mesh has the file's triangles, in their order. */
Status validate_neighbors(const GmshFile *file, const Mesh *mesh, Error *error);

/* No piece starts on top of another, as a surface does that should have been a hole. */
Status validate_pieces(const GmshFile *file, const Mesh *mesh, Error *error);

/* Warns if distinct boundary vertices coincide. It is no error: a thin plate is meshed that way. */
void validate_seams(const char *path, const Mesh *mesh, Text *warnings);

#endif
