/* The case's parts find their edges. */
#include <stdlib.h>

#include "loading.h"
#include "mesh/geometry.h"

/* The unit square. Group 1 is its bottom, 2 its right side, 3 its diagonal, 4 top and diagonal. */
static Loaded load_square(const char *first_name, const char *second_name,
                          const char *const *options) {
    char *mesh = msh2_text("1 0 0 0\n2 1 0 0\n3 1 1 0\n4 0 1 0\n",
                           "1 1 1 1 1 2\n2 1 1 2 3 2\n3 1 1 3 1 3\n4 1 1 4 1 3\n5 1 1 4 3 4\n"
                           "6 2 0 1 2 3\n7 2 0 1 3 4\n");
    char *text = text_format("%s$PhysicalNames\n2\n1 1 \"%s\"\n1 2 \"%s\"\n$EndPhysicalNames\n",
                             mesh, first_name, second_name);
    const Loaded loaded = load_text(text, options);
    free(text);
    free(mesh);
    return loaded;
}

static void assert_part_on_line(const Mesh *mesh, int part, int count, int axis, double value) {
    assert_int_equal(count_edges(mesh, part), count);
    for (int e = 0; e < mesh->edge_count; e++)
        if (mesh->edge_part[e] == part)
            assert_close(edge_midpoint(mesh, e, axis), value, 0);
}

static void assert_finds_right_side(const char *first_name, const char *second_name,
                                    const char *option) {
    Loaded loaded = load_square(first_name, second_name, OPTIONS(option, "1"));
    assert_loaded(&loaded);
    assert_part_on_line(loaded.mesh, 0, 1, 0, 1);
    loaded_release(&loaded);
}

TEST(parts_come_by_name_number_and_formula) {
    Loaded loaded = load_fixture("v41.msh", OPTIONS("-bc_2_type", "outflow", "-bc_inlet_u", "1",
                                                    "-bc_top_where", "y > 0.99"));
    assert_loaded(&loaded);
    assert_part_on_line(loaded.mesh, 0, 1, 0, 2);
    assert_part_on_line(loaded.mesh, 1, 1, 0, 0);
    assert_part_on_line(loaded.mesh, 2, 3, 1, 1);
    assert_int_equal(count_edges(loaded.mesh, EDGE_UNLISTED), 6);
    loaded_release(&loaded);
}

TEST(the_exact_name_wins_then_any_case_then_the_number) {
    assert_finds_right_side("side", "Side", "-bc_Side_u");
    assert_finds_right_side("bottom", "Side", "-bc_sIDE_u");
    assert_finds_right_side("bottom", "1", "-bc_1_u");
    assert_finds_right_side("bottom", "side", "-bc_2_u");
    assert_refused(load_square("side", "Side", OPTIONS("-bc_SIDE_u", "1")),
                   "but for letter case: \"side\" (1), \"Side\" (2)");
}

TEST(names_may_have_spaces_and_accents) {
    assert_finds_right_side("bas", "entr\303\251e d'eau", "-bc_entr\303\251e d'eau_u");
    assert_finds_right_side("bas", "entr\351e", "-bc_entr\303\251e_u"); /* Windows-1252 */
    assert_finds_right_side("bas", "ENTR\303\211E", "-bc_entr\303\251e_u");
}

TEST(an_unknown_part_lists_the_groups) {
    const char *const *inflow = OPTIONS("-bc_inflow_u", "1");
    assert_refused(load_fixture("v22.msh", inflow),
                   "test.msh has no group of curves \"inflow\"; its groups of curves are "
                   "\"inlet\" (1), \"outlet\" (2), \"wall\" (3), 4, \"sides\" (5)");
    assert_refused(load_fixture("v41.msh", inflow), "bc_inflow");
    assert_refused(load_fixture("v41.msh", OPTIONS("-bc_fluid_u", "1")), "a group of surfaces");
    assert_refused(load_fixture("v41.msh", OPTIONS("-bc_corner_u", "1")), "a group of points");
    char *bare = msh2_text("1 0 0 0\n2 1 0 0\n3 0 1 0\n", "1 2 0 1 2 3\n");
    assert_refused(load_text(bare, inflow), "add a Physical Curve");
    free(bare);
}

TEST(an_edge_may_be_in_two_groups_but_not_in_two_parts) {
    Loaded loaded = load_fixture("v22.msh", OPTIONS("-bc_sides_u", "1"));
    assert_loaded(&loaded);
    assert_int_equal(count_edges(loaded.mesh, 0), 8);
    loaded_release(&loaded);
    assert_refused(load_fixture("v22.msh", OPTIONS("-bc_sides_u", "1", "-bc_inlet_u", "1")),
                   "\"inlet\" and \"sides\" share the edge with midpoint (0, 0.5)");
    assert_refused(load_fixture("v41.msh", OPTIONS("-bc_far_where", "x > 1.99", "-bc_2_u", "1")),
                   "\"2\" and \"far\" share the edge");
}

TEST(a_part_with_no_edge_is_refused) {
    assert_refused(load_fixture("v41.msh", OPTIONS("-bc_far_where", "x > 3")),
                   "x runs from 0 to 2, and y from 0 to 1");
    assert_refused(load_square("a", "b", OPTIONS("-bc_3_u", "1")), "none of its lines is on the");
    assert_refused(load_fixture("v22_save_all.msh", OPTIONS("-bc_inlet_u", "1")), "Mesh.SaveAll");
}

TEST(a_formula_that_gives_no_number_is_refused) {
    assert_refused(load_fixture("v41.msh", OPTIONS("-bc_far_where", "sqrt(x - 1)")),
                   "bc_far_where");
}

TEST(interior_lines_of_a_part_get_a_warning) {
    Loaded loaded = load_square("a", "b", OPTIONS("-bc_4_u", "1"));
    assert_loaded(&loaded);
    assert_part_on_line(loaded.mesh, 0, 1, 1, 1);
    assert_contains(loaded.warnings, "not on the boundary (1 of 2)");
    loaded_release(&loaded);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(parts_come_by_name_number_and_formula),
        cmocka_unit_test(the_exact_name_wins_then_any_case_then_the_number),
        cmocka_unit_test(names_may_have_spaces_and_accents),
        cmocka_unit_test(an_unknown_part_lists_the_groups),
        cmocka_unit_test(an_edge_may_be_in_two_groups_but_not_in_two_parts),
        cmocka_unit_test(a_part_with_no_edge_is_refused),
        cmocka_unit_test(a_formula_that_gives_no_number_is_refused),
        cmocka_unit_test(interior_lines_of_a_part_get_a_warning),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
