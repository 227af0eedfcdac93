#include "mesh/gmsh/nodes.h"

#include <stdlib.h>

#include "mesh/geometry.h"

static int compare_tags(const void *a, const void *b) {
    return COMPARE(((const GmshNode *)a)->tag, ((const GmshNode *)b)->tag);
}

static Status drop_repeats(GmshFile *file, Error *error) {
    int kept = 1;
    for (int i = 1; i < file->node_count; i++) {
        const GmshNode *node = &file->nodes[i], *last = &file->nodes[kept - 1];
        if (node->tag != last->tag)
            file->nodes[kept++] = *node;
        else if (compare_points(node->position, last->position) != 0 ||
                 node->position[2] != last->position[2])
            return BAD_INPUT_AT(
                &file->source, node->offset > last->offset ? node->offset : last->offset, error,
                "node %lld is defined again, with other coordinates", (long long)node->tag);
    }
    file->node_count = kept;
    return STATUS_OK;
}

static const GmshNode *find_node(const GmshFile *file, int64_t tag) {
    /* Numbers without gaps, the usual case, need no search. */
    const int64_t guess = tag - file->nodes[0].tag;
    if (guess >= 0 && guess < file->node_count && file->nodes[guess].tag == tag)
        return &file->nodes[guess];
    const GmshNode key = {.tag = tag};
    return bsearch(&key, file->nodes, file->node_count, sizeof key, compare_tags);
}

static Status link_elements(const GmshFile *file, GmshElement *elements, int count,
                            int corner_count, Error *error) {
    for (GmshElement *element = elements; count > 0; element++, count--) {
        for (int i = 0; i < corner_count; i++) {
            const GmshNode *node = find_node(file, element->nodes[i]);
            if (!node)
                return BAD_INPUT_AT(&file->source, element->offset, error,
                                    "element %lld uses node %lld, which is not in $Nodes",
                                    (long long)element->tag, (long long)element->nodes[i]);
            element->nodes[i] = node - file->nodes;
        }
    }
    return STATUS_OK;
}

Status gmsh_link_nodes(GmshFile *file, Error *error) {
    if (file->node_count == 0)
        return BAD_INPUT(error, "%s: the file has elements but no nodes; save the mesh again",
                         file->source.path);
    qsort(file->nodes, file->node_count, sizeof *file->nodes, compare_tags);
    TRY(drop_repeats(file, error));
    TRY(link_elements(file, file->triangles, file->triangle_count, 3, error));
    return link_elements(file, file->lines, file->line_count, 2, error);
}
