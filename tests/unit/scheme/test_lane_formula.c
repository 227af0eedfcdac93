#include "problem.h"
#include "scheme/lane_formula.h"

/* Gives whether the formula ran on arrays. */
static bool assert_same_as_muparser(const char *text, uint64_t *seed) {
    Formula *formula;
    Error error;
    assert_ok(formula_create(text, ~0u, "test", &formula, &error), error);
    LaneFormula *compiled = lane_formula_create(formula);
    double *u = random_values(MAX_LANES, seed), values[MAX_LANES];
    LaneVariables at = {.shared = {[VAR_X] = next_random(seed), [VAR_T] = 2}, .lanes[VAR_U] = u};
    lane_formula_values(compiled, &at, MAX_LANES, values);
    for (int lane = 0; lane < MAX_LANES; lane++) {
        double alone;
        at.lanes[VAR_U] = u + lane;
        at.shared[VAR_U] = u[lane];
        lane_formula_values(compiled, &at, 1, &alone);
        const double wanted = formula_value(formula, at.shared);
        if (isnan(wanted) ? !isnan(alone)
                          : alone != wanted && !(fabs(alone - wanted) <= 1e-9 * (1 + fabs(wanted))))
            fail_msg("%s gives %.17g, not %.17g", text, alone, wanted);
        assert_true(isnan(alone) ? isnan(values[lane]) : alone == values[lane]);
    }
    const bool fast = lane_formula_is_fast(compiled);
    free(u);
    lane_formula_destroy(compiled);
    formula_destroy(formula);
    return fast;
}

TEST(common_formulas_run_on_arrays) {
    static const char *const texts[] = {
        "0.5*sqrt(u^2+1)", "-u^2",   "2^-u", "t^3^u",           "u - x - t",
        "u/x/t",           "3",      "x",    "1e-3*tanh(pi*u)", "ln(2+u) + log(2-u)",
        "u**2*-x",         "sqrt(u)"};
    uint64_t seed = 1;
    for (int i = 0; i < LENGTH(texts); i++)
        if (!assert_same_as_muparser(texts[i], &seed))
            fail_msg("%s was left to muParser", texts[i]);
}

TEST(other_formulas_are_left_to_muparser) {
    uint64_t seed = 2;
    assert_false(assert_same_as_muparser("u > 0 ? u : x", &seed));
    assert_false(assert_same_as_muparser("max(u, 0.1)*(x < 2)", &seed));
    assert_false(assert_same_as_muparser("min(x, t)", &seed));
    Text deep = {0};
    for (int i = 0; i < 80; i++)
        text_append(&deep, "%s", i < 39 ? "u+x*(" : i == 39 ? "(u" : ")");
    assert_false(assert_same_as_muparser(deep.data, &seed));
    free(text_release(&deep));
}

static void append_random(Text *text, int depth, uint64_t *seed) {
    static const char *const leaves[] = {"u", "x", "t", "pi", "0.75", "2"};
    static const char *const calls[] = {"(", "(-", "sin(", "atan(", "abs(", "tanh("};
    const int choice = (int)(3 * (1 + next_random(seed)));
    if (depth == 0) {
        text_append(text, "%s", leaves[choice]);
    } else if (next_random(seed) < -0.4) {
        text_append(text, "%s", calls[choice]);
        append_random(text, depth - 1, seed);
        text_append(text, ")%s", next_random(seed) < 0 ? "^2" : "");
    } else {
        append_random(text, depth - 1, seed);
        text_append(text, "%c", "+-*+-*"[choice]);
        append_random(text, depth - 1, seed);
    }
}

TEST(random_formulas_agree_with_muparser) {
    uint64_t seed = 3;
    int fast = 0;
    for (int trial = 0; trial < 300; trial++) {
        Text text = {0};
        append_random(&text, trial % 5, &seed);
        fast += assert_same_as_muparser(text.data, &seed);
        free(text_release(&text));
    }
    assert_in_range(fast, 290, 300);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(common_formulas_run_on_arrays),
        cmocka_unit_test(other_formulas_are_left_to_muparser),
        cmocka_unit_test(random_formulas_agree_with_muparser),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
