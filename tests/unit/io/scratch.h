/* A temporary folder as the working folder of each test. */
#ifndef ACNS_TESTS_IO_SCRATCH_H
#define ACNS_TESTS_IO_SCRATCH_H

#include <stddef.h>

#define FORMAT_1_FILE SOURCE_DIR "/tests/data/format1/cavity.h5"
#define IN_SCRATCH(test) cmocka_unit_test_setup_teardown(test, scratch_enter, scratch_leave)

int scratch_enter(void **state);
int scratch_leave(void **state);

int scratch_file_count(void);
void scratch_write(const char *path, const void *bytes, size_t count);

#endif
