#include "check.h"
#include "scheme/step_cache.h"

static int refills_in_two_paths(size_t size, int steps, bool changes_in_time) {
    StepCache cache = step_cache_create(size, steps, changes_in_time);
    int refills = 0;
    for (int i = 0; i < 2 * steps; i++) {
        const int m = 1 + i % steps;
        bool stale;
        double *values = step_cache_find(&cache, m, &stale);
        assert_close(values[size - 1], stale ? 0 : changes_in_time ? m : 1, 0);
        values[size - 1] = changes_in_time ? m : 1;
        refills += stale;
    }
    step_cache_destroy(&cache);
    return refills;
}

TEST(data_are_computed_once_while_they_fit) {
    assert_int_equal(refills_in_two_paths(5, 7, false), 1);
    assert_int_equal(refills_in_two_paths(5, 7, true), 7);
}

TEST(steps_beyond_the_memory_are_computed_again) {
    assert_int_equal(refills_in_two_paths(STEP_CACHE_BYTES / sizeof(double) / 2, 4, true), 4 + 3);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(data_are_computed_once_while_they_fit),
        cmocka_unit_test(steps_beyond_the_memory_are_computed_again),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
