#include "check.h"
#include "engine/batch/wind_log.h"

/* Two lanes about a mean that jumps from 0 to 1 after step 30, and to 5 after step 60. */
static WindLog *log_of_jumps(int steps) {
    WindLog *log = wind_log_create(1, steps);
    for (int m = 1; m <= steps; m++) {
        const double mean = m > 60 ? 5 : m > 30;
        wind_log_add(log, (const double[]){mean - 0.1, mean + 0.1}, 2);
        wind_log_add_gain(log, &mean, 0.01);
    }
    return log;
}

TEST(spans_end_where_the_wind_jumps) {
    WindLog *log = log_of_jumps(95);
    int ends[MAX_SPANS];
    double wind;
    assert_int_equal(wind_log_spans(log, 1, MAX_SPANS, ends), 3);
    assert_int_equal(ends[0], 30);
    assert_int_equal(ends[1], 60);
    wind_log_mean(log, ends[1], ends[2], &wind);
    assert_close(wind, 5, 1e-14);

    assert_int_equal(wind_log_spans(log, 1, 2, ends), 2);
    assert_int_equal(ends[0], 60);
    wind_log_mean(log, 0, ends[0], &wind);
    assert_close(wind, 0.5, 1e-14);
    wind_log_destroy(log);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(spans_end_where_the_wind_jumps)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
