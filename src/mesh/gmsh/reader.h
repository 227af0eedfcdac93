/* The state of reading a Gmsh file, and the records that all versions share. Arrays grow as their
 * records arrive, so no header can make the reader allocate what the file does not hold. */
#ifndef ACNS_MESH_GMSH_READER_H
#define ACNS_MESH_GMSH_READER_H

#include "mesh/gmsh/cursor.h"
#include "mesh/gmsh/element_type.h"
#include "mesh/gmsh/file.h"

typedef enum { MSH_2, MSH_40, MSH_41 } MshVersion;

typedef struct {
    Cursor cursor;
    GmshFile *file;
    MshVersion version;
    int element_count, quadrangle_count;
    size_t first_quadrangle; /* an offset */
    int64_t partition_count;
    int last_partition, partition_changes; /* from one partitioned surface to the next */
    bool has_elements, has_higher_order, has_periodic;
} Reader;

/* Each passes on the count from a header, or fails and gives 0 if it would exceed a limit. */
int reader_admit_nodes(Reader *reader, int64_t count);
/* `type` is NULL where the header does not say. */
int reader_admit_elements(Reader *reader, int64_t count, const ElementType *type);

/* Reads a node's number and adds the node, which stays at the origin until its position is read. */
GmshNode *reader_start_node(Reader *reader);
void reader_read_position(Reader *reader, GmshNode *node);

/* Gives NULL, having failed, unless the type is known and has at most two dimensions. */
const ElementType *reader_read_element_type(Reader *reader);
/* Reads an element's number. */
GmshElement reader_start_element(Reader *reader);
/* Reads the element's nodes, and keeps it if it is a line or a triangle. */
void reader_finish_element(Reader *reader, const ElementType *type, GmshElement element);

void reader_add_membership(Reader *reader, int curve, int group);
void reader_read_names(Reader *reader);

#endif
