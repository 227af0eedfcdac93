/* cmocka, with a comparison that a NaN fails. */
#ifndef ACNS_TESTS_CHECK_H
#define ACNS_TESTS_CHECK_H

#include <math.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

#include <cmocka.h>

#define assert_close(actual, expected, tolerance)                                                  \
    do {                                                                                           \
        const double close_actual = (actual), close_expected = (expected);                         \
        if (!(fabs(close_actual - close_expected) <= (tolerance)))                                 \
            fail_msg("%s is %.17g, not %.17g", #actual, close_actual, close_expected);             \
    } while (0)

#define assert_contains(text, part)                                                                \
    do {                                                                                           \
        if (!strstr(text, part))                                                                   \
            fail_msg("\"%s\" lacks \"%s\"", text, part);                                           \
    } while (0)

#define TEST(name) static void name(void **state __attribute__((unused)))

#endif
