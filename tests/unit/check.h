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
        const double got = (actual), wanted = (expected);                                          \
        if (!(fabs(got - wanted) <= (tolerance)))                                                  \
            fail_msg("%s is %.17g, not %.17g", #actual, got, wanted);                              \
    } while (0)

#define assert_contains(text, part)                                                                \
    do {                                                                                           \
        if (!strstr(text, part))                                                                   \
            fail_msg("\"%s\" lacks \"%s\"", text, part);                                           \
    } while (0)

#define TEST(name) static void name(void **state __attribute__((unused)))

#endif
