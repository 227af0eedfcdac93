#include "check.h"

#include <stdlib.h>

#include "base/encoding.h"

static void assert_decodes(const char *bytes, size_t count, const char *expected) {
    Text text = {0};
    Error error;
    assert_int_equal(encoding_to_utf8(bytes, count, &text, &error), STATUS_OK);
    assert_string_equal(text.data, expected);
    assert_int_equal(text.length, strlen(expected));
    free(text.data);
}

#define DECODES(literal, expected) assert_decodes(literal, sizeof(literal) - 1, expected)

TEST(utf8_loses_only_its_mark_and_carriage_returns) {
    DECODES("", "");
    DECODES("\357\273\277", "");
    DECODES("\357\273\277é\r\n€\r𝜀\n\r\nend", "é\n€\n𝜀\n\nend");
}

TEST(wide_text_is_read_with_or_without_a_mark) {
    DECODES("\377\376a\0\351\0\r\0\n\0", "aé\n");
    DECODES("\376\377\0a\330\065\337\000", "a𝜀");
    DECODES("a\0b\0", "ab");
    DECODES("\0a\0b", "ab");
    DECODES("\377\376\0\0a\0\0\0", "a");
    DECODES("\0\0\376\377\0\0\0a", "a");
    DECODES("a\0\0\0\351\0\0\0", "aé");
    DECODES("\0\0\0a", "a");
    assert_true(encoding_is_wide("$\0M\0", 4));
    assert_false(encoding_is_wide("$Mes", 4));
    assert_false(encoding_is_wide("\377\376", 1));
}

TEST(wide_text_may_be_long) {
    enum { COUNT = 10000 };
    static char wide[2 * COUNT], narrow[COUNT + 1];
    for (int i = 0; i < COUNT; i++)
        wide[2 * i] = narrow[i] = (char)('a' + i % 26);
    assert_decodes(wide, sizeof wide, narrow);
}

TEST(only_invalid_lines_are_windows_1252) {
    DECODES("entr\351e \200\nentrée\n", "entrée €\nentrée\n");
    DECODES("a\201z\201", "a\uFFFDz\uFFFD");
    DECODES("\300\257", "À¯");           /* overlong */
    DECODES("\355\241\241", "í¡¡");      /* a surrogate */
    DECODES("\364\241\241\241", "ô¡¡¡"); /* beyond Unicode */
    DECODES("\303", "Ã");
}

TEST(damaged_wide_text_is_refused) {
    Text text = {0};
    Error error;
    assert_int_equal(encoding_to_utf8("\377\376a\0b", 5, &text, &error), STATUS_BAD_INPUT);
    assert_string_equal(error.message, "the UTF-16LE text is damaged or cut short at byte 5");
    assert_null(text.data);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(utf8_loses_only_its_mark_and_carriage_returns),
        cmocka_unit_test(wide_text_is_read_with_or_without_a_mark),
        cmocka_unit_test(wide_text_may_be_long),
        cmocka_unit_test(only_invalid_lines_are_windows_1252),
        cmocka_unit_test(damaged_wide_text_is_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
