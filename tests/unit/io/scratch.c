#include "scratch.h"

#include <dirent.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "base/text.h"
#include "check.h"

int scratch_enter(void **state) {
    char *folder = text_copy("/tmp/acns-test-XXXXXX");
    *state = folder;
    return mkdtemp(folder) ? chdir(folder) : -1;
}

static int for_each_file(int (*action)(const char *)) {
    struct dirent **entries = NULL;
    const int count = scandir(".", &entries, NULL, NULL);
    int files = 0;
    for (int i = 0; i < count; i++) {
        const bool is_file = entries[i]->d_name[0] != '.';
        files += is_file && (!action || action(entries[i]->d_name) == 0);
        free(entries[i]);
    }
    free(entries);
    return files;
}

int scratch_leave(void **state) {
    for_each_file(unlink);
    const int status = chdir("/") || rmdir(*state);
    free(*state);
    return status;
}

int scratch_file_count(void) {
    return for_each_file(NULL);
}

void scratch_write(const char *path, const void *bytes, size_t count) {
    FILE *file = fopen(path, "wb");
    assert_non_null(file);
    assert_int_equal(fwrite(bytes, 1, count, file), count);
    assert_int_equal(fclose(file), 0);
}
