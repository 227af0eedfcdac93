#include "engine/batch/gmres.h"
#include "problem.h"

enum { SIZE = 9 };

static double dot(const double *a, const double *b) {
    double sum = 0;
    for (int i = 0; i < SIZE; i++)
        sum += a[i] * b[i];
    return sum;
}

/* Iterates on (I + scale G) d = d0 for a random G, and gives the norm of the true residual. */
static double residual_after(int iterations, double scale, Gmres *gmres) {
    uint64_t seed = 8;
    double *g = random_values(SIZE * SIZE, &seed), vectors[MAX_BASIS][SIZE], weights[MAX_BASIS];
    for (int i = 0; i < SIZE; i++)
        vectors[0][i] = next_random(&seed);
    gmres_start(gmres, sqrt(dot(vectors[0], vectors[0])), 0);
    for (int j = 0; j < iterations; j++) {
        double *next = vectors[j + 1], components[MAX_BASIS];
        for (int i = 0; i < SIZE; i++)
            next[i] = scale * dot(g + i * SIZE, vectors[j]) / gmres->norm[j];
        for (int k = 0; k <= j; k++) {
            components[k] = dot(vectors[k], next) / gmres->norm[k];
            for (int i = 0; i < SIZE; i++)
                next[i] -= components[k] * vectors[k][i] / gmres->norm[k];
        }
        gmres_extend(gmres, components, sqrt(dot(next, next)));
    }
    gmres_solution(gmres, weights);
    double d[SIZE] = {0}, residual[SIZE];
    for (int i = 0; i < SIZE * (iterations + 1); i++)
        d[i % SIZE] += weights[i / SIZE] * vectors[i / SIZE][i % SIZE];
    for (int i = 0; i < SIZE; i++)
        residual[i] = vectors[0][i] - d[i] - scale * dot(g + i * SIZE, d);
    free(g);
    return sqrt(dot(residual, residual));
}

TEST(a_full_basis_solves_a_system_that_does_not_contract) {
    Gmres gmres;
    assert_close(residual_after(SIZE, 3, &gmres), 0, 1e-12);
    const double partial = residual_after(4, 3, &gmres);
    assert_close(partial, gmres_error(&gmres), 1e-12);
}

TEST(the_free_step_gains_a_contraction_and_the_estimate_covers_it) {
    for (int iterations = 1; iterations <= 3; iterations++) {
        Gmres gmres;
        const double residual = residual_after(iterations, 0.01, &gmres);
        assert_true(residual <= gmres_error(&gmres));
        assert_true(gmres_error(&gmres) < pow(0.05, iterations + 1) * gmres.norm[0]);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_full_basis_solves_a_system_that_does_not_contract),
        cmocka_unit_test(the_free_step_gains_a_contraction_and_the_estimate_covers_it),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
