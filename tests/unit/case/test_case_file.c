#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "base/input_limits.h"
#include "fixture.h"

TEST(a_file_starts_from_the_defaults) {
    Case *c = load(MINIMAL, "");
    assert_false(c->is_paper);
    assert_string_equal(c->output, "case.h5");
    assert_int_equal(c->samples, 100);
    assert_int_equal(c->pressure_scaling, SCALING_CONSISTENT);
    assert_int_equal(c->mesh_refine.count, 1);
    assert_true(c->noise_modes == 0 && c->part_count == 0 && c->notes.count == 0);
    assert_true(c->fields && !c->norms && !c->exact[0] && isinf(c->time_limit));
    assert_true(c->mesh_size == 0 && c->target_precision == 0 && c->tolerance == 5e-8);
    assert_string_equal(formula_text(c->noise_g[1]), "1");
    case_destroy(c);
}

TEST(paths_are_relative_to_the_file) {
    Case *c = load(MINIMAL "output: /results/r\u00E9sultat 1.h5", "");
    assert_string_equal(c->mesh, "dir/a.msh");
    assert_string_equal(c->output, "/results/r\u00E9sultat 1.h5");
    Text mesh = {0};
    Error error;
    assert_int_equal(case_read_mesh(c, test_files(), &mesh, &error), STATUS_BAD_INPUT);
    assert_contains(error.message, "dir/case.yaml:1: mesh: dir/a.msh: cannot open");
    case_destroy(c);
}

TEST(parts_keep_their_names_and_are_sorted) {
    Case *c = load(MINIMAL "bc:\n  top_u: {type: Wall}\n  entr\u00E9e 1: {u: y, where: x<0}\n"
                           "  7: {}\nBC_Out-let_TYPE: outflow\n",
                   "");
    const char *const names[] = {"7", "Out-let", "entr\u00E9e 1", "top_u"};
    assert_int_equal(c->part_count, 4);
    for (int i = 0; i < 4; i++)
        assert_string_equal(c->parts[i].name, names[i]);
    assert_int_equal(c->parts[1].type, BOUNDARY_OUTFLOW);
    assert_int_equal(c->parts[3].type, BOUNDARY_WALL);
    assert_string_equal(formula_text(c->parts[3].velocity[0]), "0");
    assert_string_equal(formula_text(c->parts[2].where), "x<0");
    assert_string_equal(c->parts[3].origin, "dir/case.yaml:5: bc_top_u_type");
    assert_null(c->parts[0].where);
    case_destroy(c);
}

static const char CLEAN[] = "mesh: a.msh\nsteps: 10\nepsilon: [0.1, 0.001]\nconvection: none\n"
                            "bc: {entr\u00E9e: {u: x^2}}\n";

TEST(files_as_people_save_them_load_alike) {
    const char *const variants[] = {
        "\xEF\xBB\xBF---\r\nMESH: a.msh  \r\nSteps: [1e1]\t\r\n\t\r\nepsilon: .1, 1.0D-3\r\n"
        "Convection: NONE\r\nbc_entr\u00E9e_U: x ** 2\r\nnoise:\r\n---\r\n",
        "# caf\xE9\nmesh: a.msh\nsteps: '10'\nepsilon:\n- 0.1\n- 1e-3\nconvection: none\n"
        "bc:\n  entr\xE9"
        "e:\n    u: >\n      x^\n      2\n",
        "mesh:\u00A0a.msh\nsteps: 10.0\nepsilon: [0.1,0.001]\nconvection: none\n"
        "bc:\n\u00A0\u00A0entr\u00E9e: {<<: {u: 5, v: 0}, u: x^2}",
    };
    for (size_t i = 0; i < sizeof variants / sizeof *variants; i++)
        assert_same_identity(load(CLEAN, ""), load(variants[i], ""));
    static const uint16_t wide[] = u"\uFEFF" MINIMAL;
    put_file("wide.yaml", (const char *)wide, sizeof wide - sizeof *wide);
    assert_same_identity(load(MINIMAL, ""), load(NULL, "wide.yaml"));
}

TEST(repeated_keys_are_refused) {
    assert_refused(MINIMAL "STEPS: 4", "", "case.yaml:4: STEPS: repeated key");
    assert_refused(MINIMAL "force: {u: 1}\nforce: {v: 1}", "", "first on line 4");
    assert_refused(MINIMAL "force: {u: 1}\nforce_u: 1", "",
                   "case.yaml:5: force_u: repeated key; it is given first at dir/case.yaml:4");
    assert_refused(MINIMAL "bc: {a: {u: 1}}\nbc_A_u: 1", "-bc_a_u 2", "repeated key");
}

TEST(decimal_commas_are_named) {
    assert_refused(MINIMAL "viscosity: 0,01", "", ":4: viscosity: \"0,01\" has a decimal comma");
    assert_refused("epsilon: [2,5e-3, 1e-4]", "", "decimal comma");
    assert_refused("steps: 1,000", "", "thousands separator");
    assert_refused(MINIMAL "force: {u: 0,5*x}", "", ":4: u: between braces a comma ends the value");
    assert_refused(MINIMAL "force_u: 0,5*x", "", "decimal comma");
    Case *c = load(MINIMAL, "-epsilon 1,1e-1,2,0.5");
    assert_int_equal(c->epsilon.count, 4);
    case_destroy(c);
}

TEST(mistakes_name_file_line_and_key) {
    assert_refused(MINIMAL "noise:\n  mdoes: 2", "",
                   "dir/case.yaml:5: noise_mdoes: unknown key; did you mean noise_modes?");
    assert_refused(MINIMAL "bc: {lid: {tpye: wall}}", "", "did you mean bc_lid_type?");
    assert_refused(MINIMAL "bc: {lid: wall}", "", "a boundary part takes bc_NAME_type");
    assert_refused(MINIMAL "noise:\n\tmodes: 2", "", "case.yaml:5: YAML does not allow a tab");
    assert_refused(MINIMAL "viscosity: -1", "", ":4: viscosity: \"-1\" is out of range");
    assert_refused(MINIMAL "viscosity:", "", ":4: viscosity: the value is missing");
    assert_refused(MINIMAL "viscosity: [1, 2]", "", "expected one number");
    assert_refused(MINIMAL "initial: {u: t}", "", ":4: initial_u: in the formula \"t\": unknown");
    assert_refused(MINIMAL "force: {u: atan2(y, x)}", "", "put a formula with commas in quotes");
    assert_refused(MINIMAL "force: {u:1}", "", "a colon and a space");
    assert_refused(MINIMAL "force_u: x>0 ? 1 : 2", "", "put a formula with ? and : in quotes");
    assert_refused(MINIMAL "force_u: 1/0", "", "force_u: the formula \"1/0\" gives infinity");
    assert_refused(MINIMAL "force_u: \"1\\0\"", "", "NUL");
    assert_refused(MINIMAL "merge: a.h5", "", "belongs on the command line");
    assert_refused(MINIMAL "---\nsteps: 2", "", "case.yaml:5: a second YAML document");
    assert_refused(MINIMAL "\n\x01", "", "case.yaml:5: invalid YAML: control characters");
    assert_refused("steps: 4\nepsilon: 1", "", "dir/case.yaml: the required key mesh is missing");
    assert_refused("# nothing", "", "the case file is empty");
    assert_refused("- steps", "", "key: value");
}

/* `format` may use the index. */
static void assert_repetition_refused(const char *start, const char *format, int count,
                                      const char *message_part) {
    Text yaml = {0};
    text_append(&yaml, "%s", start);
    for (int i = 1; i <= count; i++)
        text_append(&yaml, format, i);
    assert_refused(yaml.data, "", message_part);
    free(yaml.data);
}

TEST(limits_are_refused) {
    assert_repetition_refused("a: ", "[", 500000, "deeper than the limit of 16");
    assert_repetition_refused("a: [", "%d,", 100000, "more values than the limit");
    assert_repetition_refused("epsilon: 0.5", ", %d", LIMIT_ROWS, "limit of 64");
    assert_repetition_refused("realizations: 0", ", %d", LIMIT_REALIZATIONS, "limit of 256");
    assert_repetition_refused("", "bc_%d_u: 1\n", LIMIT_BOUNDARY_PARTS + 1, "more boundary parts");
    assert_repetition_refused("", "ksp_%d: 1\n", 1000, "more PETSc options");
    assert_refused("a: &a [*a]", "", "deeper than the limit");
    assert_refused(MINIMAL "noise_modes: 257", "", "the upper limit is 256");
    assert_refused(MINIMAL, "-steps 1e9", "the upper limit is 10000000");
    assert_refused(MINIMAL, "-samples 1e30", "the upper limit is 100000000");
    assert_refused(MINIMAL, "-tolerance 1e-14", "at least 1.0e-13");
    assert_refused(MINIMAL, "-viscosity 1e400", "out of range");
}

TEST(an_oversized_file_is_refused_unread) {
    FILE *file = tmpfile();
    assert_non_null(file);
    assert_int_equal(ftruncate(fileno(file), LIMIT_CASE_BYTES + 1), 0);
    char *path = text_format("/dev/fd/%d", fileno(file));
    assert_refused(NULL, path, "larger than the limit of 1 MiB");
    free(path);
    fclose(file);
}

TEST(an_alias_bomb_is_refused) {
    Text yaml = {0};
    text_append(&yaml, "a0: &a0 [1]\n");
    for (int level = 1; level <= 12; level++) {
        text_append(&yaml, "a%d: &a%d [", level, level);
        for (int copy = 0; copy < 10; copy++)
            text_append(&yaml, "*a%d, ", level - 1);
        text_append(&yaml, "]\n");
    }
    assert_refused(yaml.data, "", "with aliases expanded");
    free(yaml.data);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_file_starts_from_the_defaults),
        cmocka_unit_test(paths_are_relative_to_the_file),
        cmocka_unit_test(parts_keep_their_names_and_are_sorted),
        cmocka_unit_test(files_as_people_save_them_load_alike),
        cmocka_unit_test(repeated_keys_are_refused),
        cmocka_unit_test(decimal_commas_are_named),
        cmocka_unit_test(mistakes_name_file_line_and_key),
        cmocka_unit_test(limits_are_refused),
        cmocka_unit_test(an_oversized_file_is_refused_unread),
        cmocka_unit_test(an_alias_bomb_is_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
