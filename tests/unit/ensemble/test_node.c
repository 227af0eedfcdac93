#include "check.h"

#include <ftw.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>

#include "base/text.h"
#include "ensemble/node.h"

static int make_root(void **state) {
    *state = text_copy("/tmp/acns-test-XXXXXX");
    return mkdtemp(*state) ? 0 : -1;
}

static int remove_entry(const char *path, const struct stat *info, int kind, struct FTW *walk) {
    (void)info, (void)kind, (void)walk;
    return remove(path);
}

static int remove_root(void **state) {
    const int status = nftw(*state, remove_entry, 8, FTW_DEPTH | FTW_PHYS);
    free(*state);
    return status;
}

static void put(const char *root, const char *name, const char *content) {
    char *path = text_format("%s/%s", root, name);
    for (char *slash = path + strlen(root); (slash = strchr(slash + 1, '/')); *slash = '/') {
        *slash = '\0';
        mkdir(path, 0700);
    }
    FILE *file = fopen(path, "w");
    assert_non_null(file);
    fputs(content, file);
    fclose(file);
    free(path);
}

static void least_limit_of_the_groups_counts(void **state) {
    const char *root = *state;
    assert_true(isinf(node_memory(root)));
    put(root, "proc/meminfo", "MemTotal: 9000 kB\nMemAvailable:    8000 kB\n");
    put(root, "proc/self/cgroup", "0::/slurm/job/step\n");
    put(root, "sys/fs/cgroup/slurm/job/step/memory.max", "max\n");
    assert_close(node_memory(root), 8000 * 1024, 0);
    put(root, "sys/fs/cgroup/slurm/job/memory.max", "5000\n");
    put(root, "sys/fs/cgroup/slurm/other/memory.max", "10\n");
    assert_close(node_memory(root), 5000, 0);
    put(root, "sys/fs/cgroup/memory.max", "4000\n");
    assert_close(node_memory(root), 4000, 0);
}

static void groups_of_version_1_count(void **state) {
    const char *root = *state;
    put(root, "proc/self/cgroup", "5:cpu:/other\n4:memory:/slurm/job\n0::/\n");
    put(root, "sys/fs/cgroup/memory/memory.limit_in_bytes", "9223372036854771712\n");
    put(root, "sys/fs/cgroup/memory/slurm/job/memory.limit_in_bytes", "7000\n");
    assert_close(node_memory(root), 7000, 0);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_setup_teardown(least_limit_of_the_groups_counts, make_root, remove_root),
        cmocka_unit_test_setup_teardown(groups_of_version_1_count, make_root, remove_root),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
