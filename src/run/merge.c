#include "run/merge.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "ensemble/launch.h"
#include "io/console.h"
#include "io/reader.h"
#include "run/checkpoint.h"
#include "run/remarks.h"

static uint64_t last_sample(const Result *result) {
    return result->first_sample + (result->samples - 1);
}

static void cover_range(Result *all, const Result *part) {
    const uint64_t last =
        last_sample(all) > last_sample(part) ? last_sample(all) : last_sample(part);
    if (part->first_sample < all->first_sample)
        all->first_sample = part->first_sample;
    all->samples = last - all->first_sample + 1;
}

static Status join(Result *all, const char *first_path, Result *part, const char *path,
                   Error *error) {
    if (result_check_identity(all, first_path, part, path, error) != STATUS_OK) {
        error_prefix(error, "cannot merge different problems: ");
        return STATUS_BAD_INPUT;
    }
    if (result_take_samples(all, part, error) != STATUS_OK) {
        error_prefix(error, "cannot merge %s with the files before it: ", path);
        return STATUS_BAD_INPUT;
    }
    cover_range(all, part);
    return STATUS_OK;
}

static Status read_all(StringList paths, Result *all, Error *error) {
    Status status = reader_read(paths.values[0], all, error);
    for (int i = 1; i < paths.count && status == STATUS_OK; i++) {
        Result part = {0};
        status = reader_read(paths.values[i], &part, error);
        if (status == STATUS_OK)
            status = join(all, paths.values[0], &part, paths.values[i], error);
        result_destroy(&part);
    }
    return status;
}

/* The stored case, asking for the samples of all the parts. */
static char *widened_case(const Result *all) {
    Text yaml = {0};
    for (const char *line = all->labels[LABEL_CASE]; *line;) {
        const size_t length = strcspn(line, "\n");
        if (strncmp(line, "samples:", strlen("samples:")) == 0)
            text_append(&yaml, "samples: %" PRIu64 "\n", all->samples);
        else if (strncmp(line, "first_sample:", strlen("first_sample:")) == 0)
            text_append(&yaml, "first_sample: %" PRIu64 "\n", all->first_sample);
        else
            text_append(&yaml, "%.*s\n", (int)length, line);
        line += length + (line[length] == '\n');
    }
    return text_release(&yaml);
}

static Status gather(const Case *the_case, Checkpoint *merged, Error *error) {
    merged->output = output_create(the_case->output);
    TRY(output_claim(&merged->output, error));
    if (output_exists(&merged->output) && !the_case->overwrite)
        return BAD_INPUT(error,
                         "%s exists; give another -output, or -overwrite to replace the file",
                         the_case->output);
    TRY(read_all(the_case->merge, &merged->result, error));
    result_set_label(&merged->result, LABEL_CASE, widened_case(&merged->result));
    result_set_label(&merged->result, LABEL_COMMAND, text_copy(the_case->command));
    return STATUS_OK;
}

static Status report(const Case *the_case, const Result *all, Error *error) {
    console_note("%s holds the %zu samples of %d file%s", the_case->output, all->tally.count,
                 the_case->merge.count, the_case->merge.count > 1 ? "s" : "");
    if (all->tally.count < all->samples)
        console_note("%" PRIu64 " samples are missing; the case with -first_sample %" PRIu64
                     " -samples %" PRIu64 " and this output solves them",
                     all->samples - all->tally.count, all->first_sample, all->samples);
    return remarks_print_table(all, error);
}

Status merge_results(const Case *the_case, Error *error) {
    const Team team = launch_team();
    Checkpoint merged = {0};
    Status status =
        team_agree(&team, team.rank == 0 ? gather(the_case, &merged, error) : STATUS_OK, error);
    if (status == STATUS_OK)
        status = checkpoint_save(&merged, &team, error);
    if (status == STATUS_OK && team.rank == 0)
        status = report(the_case, &merged.result, error);
    checkpoint_close(&merged);
    return team_agree(&team, status, error);
}
