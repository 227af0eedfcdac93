/* The physical groups of curves, by name or number. */
#ifndef ACNS_MESH_GROUPS_H
#define ACNS_MESH_GROUPS_H

#include "mesh/gmsh/file.h"

/* Sets `selected`, which has an entry for each of the file's lines, to whether the line is in the
 * group. The name matches exactly, or else in another letter case, or else as a number.
 * If none does, the message lists the groups. */
Status groups_select_lines(const GmshFile *file, const char *name, bool *selected, Error *error);

#endif
