#include "mesh/load.h"

#include <stdlib.h>

#include "base/input_limits.h"
#include "base/memory.h"
#include "mesh/boundary.h"
#include "mesh/order.h"
#include "mesh/validate.h"

static Status check_refinements(const IntList *levels, const GmshFile *file, Error *error) {
    int most = 0;
    for (int count = 4 * file->triangle_count; count <= LIMIT_TRIANGLES; count *= 4)
        most++;
    for (int i = 0; i < levels->count; i++)
        if (levels->values[i] > most)
            return BAD_INPUT(error,
                             "%s: mesh_refine %d would take its %d triangles past the limit of %d; "
                             "the most that fits is mesh_refine %d",
                             file->source.path, levels->values[i], file->triangle_count,
                             LIMIT_TRIANGLES, most);
    return STATUS_OK;
}

static Status read_triangles(const Case *the_case, FileSource files, GmshFile *file, Text *warnings,
                             Error *error) {
    TRY(case_read_mesh(the_case, files, &file->source.content, error));
    TRY(gmsh_read(file, warnings, error));
    TRY(validate_shapes(file, error));
    order_triangles(file);
    return check_refinements(&the_case->mesh_refine, file, error);
}

static Status build_mesh(const Case *the_case, const GmshFile *file, Mesh **built, Text *warnings,
                         Error *error) {
    int *node_vertex = NEW(int, file->node_count);
    Mesh *mesh = order_create_mesh(file, node_vertex);
    Status status = validate_neighbors(file, mesh, error);
    if (status == STATUS_OK)
        status = validate_pieces(file, mesh, error);
    if (status == STATUS_OK)
        status = boundary_mark_parts(the_case, file, node_vertex, mesh, warnings, error);
    free(node_vertex);
    if (status != STATUS_OK) {
        mesh_destroy(mesh);
        return status;
    }
    validate_seams(file->source.path, mesh, warnings);
    *built = mesh;
    return STATUS_OK;
}

Status mesh_load(const Case *the_case, FileSource files, Mesh **mesh, Text *warnings,
                 Error *error) {
    *mesh = NULL;
    GmshFile file = {.source.path = the_case->mesh};
    Status status = read_triangles(the_case, files, &file, warnings, error);
    if (status == STATUS_OK)
        status = build_mesh(the_case, &file, mesh, warnings, error);
    gmsh_release(&file);
    return status;
}
