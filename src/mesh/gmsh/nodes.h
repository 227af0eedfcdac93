/* From the numbers that a file gives its nodes to indices. */
#ifndef ACNS_MESH_GMSH_NODES_H
#define ACNS_MESH_GMSH_NODES_H

#include "mesh/gmsh/file.h"

/* Sorts the nodes, takes a repeated one once, and makes the elements refer to them by index. */
Status gmsh_link_nodes(GmshFile *file, Error *error);

#endif
