/* From a case to its unrefined mesh. */
#ifndef ACNS_MESH_LOAD_H
#define ACNS_MESH_LOAD_H

#include "case/case.h"
#include "mesh/mesh.h"

/* Reads the Gmsh file and marks the case's boundary parts on it. Refuses a `mesh_refine` that would
 * pass the limit on triangles. Appends warnings, a line each, to `warnings`. */
Status mesh_load(const Case *the_case, FileSource files, Mesh **mesh, Text *warnings, Error *error);

#endif
