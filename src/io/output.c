#include "io/output.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "io/draft.h"
#include "io/image.h"
#include "io/slabs.h"
#include "io/xdmf.h"

static char *xdmf_path_for(const char *path) {
    const char *dot = strrchr(path, '.');
    const bool replaced = dot && (strcasecmp(dot, ".h5") == 0 || strcasecmp(dot, ".hdf5") == 0);
    return text_format("%.*s.xdmf", (int)(replaced ? (size_t)(dot - path) : strlen(path)), path);
}

Output output_create(const char *name) {
    struct stat info;
    const bool is_link = lstat(name, &info) == 0 && S_ISLNK(info.st_mode);
    char *target = is_link ? realpath(name, NULL) : NULL;
    return (Output){name, target ? target : text_copy(name), xdmf_path_for(name), {0}};
}

void output_destroy(Output *output) {
    lock_release(&output->lock);
    free(output->path);
    free(output->xdmf_path);
    *output = (Output){0};
}

bool output_exists(const Output *output) {
    struct stat info;
    return stat(output->path, &info) == 0 && S_ISREG(info.st_mode);
}

static Status check_replaceable(const char *path, Error *error) {
    struct stat info;
    if (stat(path, &info) != 0)
        return STATUS_OK;
    if (!S_ISREG(info.st_mode))
        return BAD_INPUT(error, "it is %s", S_ISDIR(info.st_mode) ? "a folder" : "a special file");
    return access(path, W_OK) == 0 ? STATUS_OK : BAD_INPUT(error, "%s", strerror(errno));
}

static Status claim(Output *output, Error *error) {
    TRY(check_replaceable(output->path, error));
    TRY(lock_acquire(&output->lock, output->path, error));
    if (output->lock.exclusive) {
        draft_remove_stale(output->path);
        draft_remove_stale(output->xdmf_path);
    }
    static const char block[4096];
    Draft trial = {0};
    const Status status = draft_write(&trial, output->path, block, sizeof block, error);
    draft_discard(&trial);
    return status;
}

Status output_claim(Output *output, Error *error) {
    if (claim(output, error) == STATUS_OK)
        return STATUS_OK;
    error_prefix(error, "%s: cannot write the output: ", output->name);
    return STATUS_BAD_INPUT;
}

static Status write_image(const Output *output, const Result *result, Draft *draft, Error *error) {
    Image image;
    Status status = image_create(result, &image, error);
    if (status == STATUS_OK)
        status = draft_write(draft, output->path, image.bytes, image.size, error);
    free(image.bytes);
    return status;
}

static Status save(const Team *team, const Output *output, const Result *result, Draft *draft,
                   Error *error) {
    const bool is_root = team->rank == 0;
    TRY(team_agree(team, is_root ? write_image(output, result, draft, error) : STATUS_OK, error));
    TRY(slabs_write(team, draft->path, &result->tally, error));
    return is_root ? draft_publish(draft, output->path, error) : STATUS_OK;
}

Status output_save(const Team *team, const Output *output, const Result *result, Error *error) {
    Draft draft = {0};
    Status status = save(team, output, result, &draft, error);
    draft_discard(&draft);
    if (team->rank == 0 && status != STATUS_OK) {
        const Error cause = *error;
        status = FAILED(error, "%s: cannot save the result: %s%s", output->name, cause.message,
                        output_exists(output) ? "; the last good file is kept" : "");
    }
    return team_agree(team, status, error);
}

/* FEniCS and meshio keep meshes in files of such names, and those must not be lost. */
static bool is_our_xdmf(const char *path) {
    char start[1 << 13] = {0};
    const int file = open(path, O_RDONLY | O_NONBLOCK | O_CLOEXEC);
    if (file < 0)
        return false;
    const bool ours = read(file, start, sizeof start - 1) > 0 && strstr(start, ":/fields/row");
    close(file);
    return ours;
}

bool output_has_xdmf(const Output *output) {
    return access(output->xdmf_path, F_OK) == 0;
}

static Status replace_xdmf(const Output *output, const Text *xdmf, Error *error) {
    const char *problem = xdmf_name_problem(output->name);
    if (problem)
        return FAILED(error, "%s", problem);
    if (output_has_xdmf(output) && !is_our_xdmf(output->xdmf_path))
        return FAILED(error, "a file that acns-mc did not make has that name");
    Draft draft = {0};
    Status status = draft_write(&draft, output->xdmf_path, xdmf->data, xdmf->length, error);
    if (status == STATUS_OK)
        status = draft_publish(&draft, output->xdmf_path, error);
    draft_discard(&draft);
    return status;
}

Status output_save_xdmf(const Output *output, const Result *result, Error *error) {
    Text xdmf = {0};
    Status status = STATUS_OK;
    if (xdmf_describe(&result->tally, result_row_count(result), result_table(result, "k"),
                      output->name, &xdmf))
        status = replace_xdmf(output, &xdmf, error);
    else if (is_our_xdmf(output->xdmf_path))
        unlink(output->xdmf_path);
    free(xdmf.data);
    if (status != STATUS_OK)
        error_prefix(error, "%s is not written: ", output->xdmf_path);
    return status;
}
