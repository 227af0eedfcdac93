#include "case/options.h"

#include <limits.h>
#include <math.h>

#include "base/input_limits.h"
#include "base/memory.h"

#define IN_CASE(member) .offset = offsetof(Case, member)
#define IN_PART(member) .offset = offsetof(BoundaryPart, member), .of_part = true
#define CHOICE(...) .type = TYPE_CHOICE, .choices = ((const char *const[]){__VA_ARGS__, NULL})
#define FORMULA(set) .type = TYPE_FORMULA, .variables = (set)
#define FROM(least, most) .range = {least, most, false}
#define POSITIVE .range = {0, INFINITY, true}

enum {
    XY = VAR_BIT(VAR_X) | VAR_BIT(VAR_Y),
    XYT = XY | VAR_BIT(VAR_T),
    XYTW = XYT | VAR_BIT(VAR_W),
    XYTUV = XYT | VAR_BIT(VAR_U) | VAR_BIT(VAR_V),
    IJ = VAR_BIT(VAR_I) | VAR_BIT(VAR_J),
    MOST_REFINEMENTS = INT_MAX, /* LIMIT_TRIANGLES sets the limit, once the mesh is read */
};

const Option OPTIONS[] = {
    {"mesh", "Mesh", TYPE_PATH, REACH_RUN, IN_CASE(mesh), .help = "a Gmsh file of triangles"},
    {"mesh_refine", .type = TYPE_INT_LIST, REACH_LAW, IN_CASE(mesh_refine), .fallback = "0",
     FROM(0, MOST_REFINEMENTS), .help = "uniform refinements; a list in a space or joint study"},
    {"mesh_size", .type = TYPE_REAL, REACH_RUN, IN_CASE(mesh_size), .fallback = "auto", POSITIVE,
     .unset_word = "auto", .help = "h of the unrefined mesh; auto is its longest edge"},

    {"viscosity", "Equations and scheme", TYPE_REAL, REACH_LAW, IN_CASE(viscosity), .fallback = "1",
     POSITIVE, .help = "the kinematic viscosity nu"},
    {"final_time", .type = TYPE_REAL, REACH_LAW, IN_CASE(final_time), .fallback = "1", POSITIVE,
     .help = "the time T at which errors are measured"},
    {"steps", .type = TYPE_INT_LIST, REACH_LAW, IN_CASE(steps), FROM(1, LIMIT_STEPS),
     .help = "the number M of time steps, of length k = T/M; a list in a time study"},
    {"epsilon", .type = TYPE_REAL_LIST, REACH_LAW, IN_CASE(epsilon), POSITIVE,
     .help = "the relaxation parameter; a list in an epsilon study, a table row each"},
    {"convection", CHOICE("linear", "implicit", "none"), .reach = REACH_LAW, IN_CASE(convection),
     .fallback = "linear", .help = "convect with the last step's velocity, the new one, or none"},
    {"relaxation", CHOICE("artificial", "penalty", "stabilization", "pseudo"), .reach = REACH_LAW,
     IN_CASE(relaxation), .fallback = "artificial",
     .help = "the pressure term R that relaxes the mass equation"},
    {"pressure_scaling", CHOICE("consistent", "printed"), .reach = REACH_LAW,
     IN_CASE(pressure_scaling), .fallback = "consistent",
     .help = "weigh the pressure by k, or by 1 as the paper prints Algorithm 2"},
    {"element", CHOICE("p2p1", "p1p1", "p2p2"), .reach = REACH_LAW, IN_CASE(element),
     .fallback = "p2p1", .help = "the degrees of the continuous velocity and pressure"},

    {PART_PREFIX "type", "Boundary parts", CHOICE("velocity", "wall", "outflow"),
     .reach = REACH_LAW, IN_PART(type), .fallback = "velocity",
     .help = "a given velocity, no slip, or the natural condition"},
    {PART_PREFIX "u", FORMULA(XYT), .reach = REACH_LAW, IN_PART(velocity[0]), .fallback = "0",
     .help = "the part's velocity along x"},
    {PART_PREFIX "v", FORMULA(XYT), .reach = REACH_LAW, IN_PART(velocity[1]), .fallback = "0",
     .help = "the part's velocity along y"},
    {PART_PREFIX "where", FORMULA(XY), .reach = REACH_LAW, IN_PART(where),
     .help = "true at the midpoints of its edges; without it NAME is a Gmsh group"},

    {"force_u", "Force and initial data", FORMULA(XYTW), .reach = REACH_LAW, IN_CASE(force[0]),
     .fallback = "0", .help = "the force along x"},
    {"force_v", FORMULA(XYTW), .reach = REACH_LAW, IN_CASE(force[1]), .fallback = "0",
     .help = "the force along y"},
    {"initial_u", FORMULA(XY), .reach = REACH_LAW, IN_CASE(initial[0]), .fallback = "0",
     .help = "the initial velocity along x"},
    {"initial_v", FORMULA(XY), .reach = REACH_LAW, IN_CASE(initial[1]), .fallback = "0",
     .help = "the initial velocity along y"},
    {"initial_p", FORMULA(XY), .reach = REACH_LAW, IN_CASE(initial[2]), .fallback = "0",
     .help = "the initial pressure, for the artificial and pseudo relaxations"},
    {"initial_projection", CHOICE("l2", "ritz", "interpolate"), .reach = REACH_LAW,
     IN_CASE(initial_projection), .fallback = "l2",
     .help = "how the initial data enter the finite element spaces"},

    {"noise_modes", "Noise", TYPE_INT, REACH_LAW, IN_CASE(noise_modes), .fallback = "0",
     FROM(0, LIMIT_MODES), .help = "J, for the modes i, j = 1 to J; 0 is no noise"},
    {"noise_eigenvalue", FORMULA(IJ), .reach = REACH_LAW, IN_CASE(noise_eigenvalue),
     .help = "the variance of mode (i, j) per unit time"},
    {"noise_function", FORMULA(IJ | XY), .reach = REACH_LAW, IN_CASE(noise_function),
     .help = "the shape of mode (i, j)"},
    {"noise_g_u", FORMULA(XYTUV), .reach = REACH_LAW, IN_CASE(noise_g[0]), .fallback = "1",
     .help = "the factor of the noise along x"},
    {"noise_g_v", FORMULA(XYTUV), .reach = REACH_LAW, IN_CASE(noise_g[1]), .fallback = "1",
     .help = "the factor of the noise along y"},
    {"noise_components", CHOICE("independent", "shared"), .reach = REACH_LAW,
     IN_CASE(noise_components), .fallback = "independent",
     .help = "whether u and v have Brownian motions of their own"},

    {"study", "Study", CHOICE("epsilon", "time", "space", "joint"), .reach = REACH_LAW,
     IN_CASE(study), .fallback = "epsilon",
     .help = "what varies down the table: epsilon, k, h, or all three"},
    {"scheme", CHOICE("relaxed", "saddle"), .reach = REACH_LAW, IN_CASE(scheme),
     .fallback = "relaxed",
     .help = "the scheme of a time or space study; saddle is P2/P1 with R = 0"},
    {"step_rule", CHOICE("fixed", "epsilon"), .reach = REACH_LAW, IN_CASE(step_rule),
     .fallback = "fixed",
     .help = "in an epsilon study, k comes from steps or is epsilon^(1+delta)"},
    {"delta", .type = TYPE_REAL, REACH_LAW, IN_CASE(delta), .fallback = "0.1", FROM(0, 10),
     .help = "in the rules epsilon = h^(2+delta) and k = epsilon^(1+delta)"},
    {"exact_u", FORMULA(XYTW), .reach = REACH_LAW, IN_CASE(exact[0]),
     .help = "the exact velocity along x, which replaces the reference"},
    {"exact_v", FORMULA(XYTW), .reach = REACH_LAW, IN_CASE(exact[1]),
     .help = "the exact velocity along y"},

    {"samples", "Sampling", TYPE_UINT64, REACH_RUN, IN_CASE(samples), .fallback = "100",
     FROM(1, LIMIT_SAMPLES), .help = "the number of noise paths"},
    {"first_sample", .type = TYPE_UINT64, REACH_RUN, IN_CASE(first_sample), .fallback = "0",
     FROM(0, INFINITY), .help = "the id of the first path"},
    {"seed", .type = TYPE_UINT64, REACH_RESULT, IN_CASE(seed), .fallback = "0", FROM(0, INFINITY),
     .help = "the key of the random numbers, below 2^64"},
    {"target_precision", .type = TYPE_REAL, REACH_RUN, IN_CASE(target_precision),
     .fallback = "none", .range = {0, 1, true}, .unset_word = "none",
     .help = "stop once every row's mse has this relative precision"},

    {"output", "Results", TYPE_PATH, REACH_COMMAND, IN_CASE(output),
     .help = "the result file; by default the case's name with .h5"},
    {"overwrite", .type = TYPE_FLAG, REACH_COMMAND, IN_CASE(overwrite), .fallback = "off",
     .help = "replace the result file, where a run would resume or refuse it"},
    {"norms", .type = TYPE_FLAG, REACH_RESULT, IN_CASE(norms), .fallback = "off",
     .help = "also measure errors over all steps, energy and divergence"},
    {"fields", .type = TYPE_FLAG, REACH_RESULT, IN_CASE(fields), .fallback = "on",
     .help = "keep the mean and variance of the final fields"},
    {"realizations", .type = TYPE_SAMPLE_IDS, REACH_RESULT, IN_CASE(realizations),
     .fallback = "first", FROM(0, INFINITY), .help = "the samples whose fields are kept"},
    {"realizations_every", .type = TYPE_INT, REACH_RESULT, IN_CASE(realizations_every),
     .fallback = "0", FROM(0, LIMIT_STEPS),
     .help = "keep them every so many steps; 0 is the final time only"},

    {"engine", "Running", CHOICE("auto", "batch", "petsc"), .reach = REACH_RESULT, IN_CASE(engine),
     .fallback = "auto", .help = "many samples in vector lanes, or one at a time with PETSc"},
    {"kernel", CHOICE("auto", "avx512", "avx2", "baseline"), .reach = REACH_RUN, IN_CASE(kernel),
     .fallback = "auto", .help = "the instruction set of the batch engine"},
    {"tolerance", .type = TYPE_REAL, REACH_RESULT, IN_CASE(tolerance), .fallback = "5e-8",
     FROM(1e-13, 1e-2), .help = "the relative solver error of a whole path"},
    {"checkpoint_every", .type = TYPE_REAL, REACH_RUN, IN_CASE(checkpoint_every), .fallback = "60",
     FROM(0, INFINITY), .help = "seconds of wall time between saves"},
    {"time_limit", .type = TYPE_REAL, REACH_RUN, IN_CASE(time_limit), .fallback = "none", POSITIVE,
     .unset_word = "none", .unset_value = INFINITY,
     .help = "seconds of wall time after which the run saves and stops"},

    {"check", "Commands", TYPE_ACTION, .action = ACTION_CHECK,
     .help = "validate and describe the run, and solve nothing"},
    {"print_case", .type = TYPE_ACTION, .command_line_only = true, .action = ACTION_PRINT_CASE,
     .help = "print the resolved case as YAML that runs again"},
    {"merge", .type = TYPE_FILES, .command_line_only = true,
     .help = "join result files of one problem into the output"},
    {"options_file", .type = TYPE_FILES, .command_line_only = true,
     .help = "read more options from a file in PETSc's syntax"},
    {"help", .type = TYPE_ACTION, .command_line_only = true, .action = ACTION_HELP,
     .help = "print the options; -h does the same"},
    {"version", .type = TYPE_ACTION, .command_line_only = true, .action = ACTION_VERSION,
     .help = "print the version"},
};
const int OPTION_COUNT = LENGTH(OPTIONS);
