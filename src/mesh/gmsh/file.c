#include "mesh/gmsh/file.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/encoding.h"
#include "base/memory.h"
#include "mesh/gmsh/foreign.h"
#include "mesh/gmsh/msh2.h"
#include "mesh/gmsh/msh4.h"
#include "mesh/gmsh/nodes.h"

static void read_version(Reader *reader) {
    const double version = cursor_text_real(&reader->cursor, "the version");
    if (version >= 2 && version <= 2.2) {
        reader->version = MSH_2;
    } else if (version == 4 || version == 4.1) {
        reader->version = version == 4 ? MSH_40 : MSH_41;
    } else {
        char *command = foreign_resave_command(reader->file->source.path);
        cursor_fail(&reader->cursor,
                    "the format is MSH %g, and only 2.0 to 2.2, 4.0 and 4.1 are read; convert the "
                    "file with `%s`",
                    version, command);
        free(command);
    }
}

static void read_format(Reader *reader) {
    Cursor *cursor = &reader->cursor;
    read_version(reader);
    const bool binary = cursor_text_int(cursor, "0 for ASCII or 1 for binary") != 0;
    /* The size of a double, but in MSH 4.1 that of counts and tags. */
    const int64_t data_size = cursor_text_count(cursor, "the data size");
    if (binary && data_size != 8 && !(data_size == 4 && reader->version == MSH_41))
        cursor_fail(cursor,
                    "binary data of size %lld is not read; save the mesh with Mesh.Binary = 0",
                    (long long)data_size);
    cursor->count_bytes = reader->version == MSH_2 || data_size == 4 ? 4 : 8;
    cursor->tag_bytes = reader->version == MSH_41 ? cursor->count_bytes : 4;
    reader->file->source.binary = binary;
    if (binary)
        cursor_read_byte_order(cursor);
}

static void skip_section(Reader *reader) {
    cursor_skip_section(&reader->cursor);
}

typedef void SectionReader(Reader *reader);

static const struct {
    const char *name;
    SectionReader *msh2, *msh4;
} SECTIONS[] = {
    {"MeshFormat", read_format, read_format},
    {"PhysicalNames", reader_read_names, reader_read_names},
    {"Entities", skip_section, msh4_read_entities},
    {"PartitionedEntities", skip_section, msh4_read_partitioned_entities},
    {"Nodes", msh2_read_nodes, msh4_read_nodes},
    {"ParametricNodes", msh2_read_parametric_nodes, skip_section},
    {"Elements", msh2_read_elements, msh4_read_elements},
};

static SectionReader *section_reader(const char *name, MshVersion version) {
    for (int i = 0; i < LENGTH(SECTIONS); i++)
        if (strcmp(name, SECTIONS[i].name) == 0)
            return version == MSH_2 ? SECTIONS[i].msh2 : SECTIONS[i].msh4;
    return skip_section;
}

static Status read_sections(Reader *reader) {
    Cursor *cursor = &reader->cursor;
    while (cursor_next_section(cursor)) {
        reader->has_elements |= strcmp(cursor->section, "Elements") == 0;
        reader->has_periodic |= strcmp(cursor->section, "Periodic") == 0;
        section_reader(cursor->section, reader->version)(reader);
        cursor_end_section(cursor);
    }
    return cursor->failed ? STATUS_BAD_INPUT : STATUS_OK;
}

static Status check_only_triangles(const Reader *reader, Error *error) {
    const Source *source = &reader->file->source;
    if (!reader->has_elements)
        return BAD_INPUT(error,
                         "%s: the file has no $Elements section, so it is truncated or was saved "
                         "before meshing; make it again with `gmsh -2`",
                         source->path);
    if (reader->quadrangle_count > 0)
        return BAD_INPUT_AT(source, reader->first_quadrangle, error,
                            "the mesh has quadrangles (%d, from here on), and only triangles are "
                            "read; remove Recombine from the .geo file and set "
                            "Mesh.RecombineAll = 0",
                            reader->quadrangle_count);
    if (reader->file->triangle_count == 0)
        return BAD_INPUT(error,
                         "%s: the mesh has no triangles; add a Physical Surface to the .geo file, "
                         "since Gmsh saves only what is in a group once there is one (or set "
                         "Mesh.SaveAll = 1), and mesh with `gmsh -2`",
                         source->path);
    return STATUS_OK;
}

static void warn_of_what_is_ignored(const Reader *reader, Text *warnings) {
    const char *path = reader->file->source.path;
    if (reader->has_higher_order)
        text_append(warnings,
                    "%s: the triangles are of higher order; only their corners are used, so their "
                    "sides are straight (Mesh.ElementOrder = 1 gives the same mesh)\n",
                    path);
    if (reader->has_periodic)
        text_append(warnings,
                    "%s: the $Periodic section is not applied; periodic curves are ordinary "
                    "boundary, no-slip unless the case lists them\n",
                    path);
    if (reader->partition_count > 1 && reader->partition_changes == 1)
        text_append(
            warnings,
            "%s: the file holds only partition %d of %lld; for the whole mesh, save it with "
            "Mesh.PartitionSplitMeshFiles = 0\n",
            path, reader->last_partition, (long long)reader->partition_count);
}

/* Other files may be binary, so only the names of their groups are decoded, one by one. */
static Status decode_if_wide(Source *source, Error *error) {
    text_append_bytes(&source->content, "", 0);
    if (!encoding_is_wide(source->content.data, source->content.length))
        return STATUS_OK;
    Text utf8 = {0};
    const Status status =
        encoding_to_utf8(source->content.data, source->content.length, &utf8, error);
    if (status != STATUS_OK)
        error_prefix(error, "%s: ", source->path);
    free(source->content.data);
    source->content = utf8;
    text_append_bytes(&source->content, "", 0);
    return status;
}

/* Searching for it passes over a byte-order mark and any comment. */
static const char *find_header(const Text *content) {
    static const char HEADER[] = "$MeshFormat";
    return memmem(content->data, content->length, HEADER, strlen(HEADER));
}

Status gmsh_read(GmshFile *file, Text *warnings, Error *error) {
    Source *source = &file->source;
    TRY(decode_if_wide(source, error));
    const char *header = find_header(&source->content);
    if (!header) {
        foreign_explain(source, error);
        return STATUS_BAD_INPUT;
    }
    const size_t start = (size_t)(header - source->content.data);
    Reader reader = {.cursor = {.source = source, .at = start, .error = error}, .file = file};
    TRY(read_sections(&reader));
    TRY(check_only_triangles(&reader, error));
    TRY(gmsh_link_nodes(file, error));
    warn_of_what_is_ignored(&reader, warnings);
    return STATUS_OK;
}

void gmsh_release(GmshFile *file) {
    for (int i = 0; i < file->name_count; i++)
        free(file->names[i].name);
    free(file->names);
    free(file->memberships);
    free(file->lines);
    free(file->triangles);
    free(file->nodes);
    free(file->source.content.data);
}

GmshBox gmsh_bounding_box(const GmshFile *file) {
    GmshBox box = {{INFINITY, INFINITY, INFINITY}, {-INFINITY, -INFINITY, -INFINITY}, 0};
    for (int corner = 0; corner < 3 * file->triangle_count; corner++) {
        const double *position = gmsh_corner(file, &file->triangles[corner / 3], corner % 3);
        for (int axis = 0; axis < 3; axis++) {
            box.lowest[axis] = fmin(box.lowest[axis], position[axis]);
            box.highest[axis] = fmax(box.highest[axis], position[axis]);
        }
    }
    box.plane_size = fmax(box.highest[0] - box.lowest[0], box.highest[1] - box.lowest[1]);
    return box;
}
