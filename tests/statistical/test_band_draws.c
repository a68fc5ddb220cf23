/* gaussian_draw_once, on a dense band and on a scattered pattern, against the exact moments. */
#include "base/memory.h"
#include "unit/gaussian_cases.h"
#include "unit/testing.h"

enum { SERIES = 3, TIMES = 31, CELLS = SERIES * TIMES, DRAWS = 5000 };

static void check_draws(int band, int scattered, uint64_t seed)
{
    Random random = random_stream(seed, 0);
    Precision precision = case_precision(CELLS, band, scattered, &random);
    CaseRows rows = {0};
    case_add_quarters(&rows, TIMES, SERIES, 3);
    Constraints constraints = case_constraints(&rows, CELLS, 4, &random);
    Imputed exact;
    Error error;
    int bad_cell;
    assert_true(impute(&precision, &constraints, 0, &random, &exact, &bad_cell, &error));

    Gaussian *gaussian = gaussian_analyse(&precision.matrix, &constraints, &error);
    sparse_add_symmetric_product(&precision.matrix, -1, gaussian_origin(gaussian), precision.rhs);
    Average mean[CELLS] = {0}, variance[CELLS] = {0};
    double x[CELLS];
    for (int draw = 0; draw < DRAWS; draw++) {
        assert_true(gaussian_draw_once(gaussian, &precision.matrix, precision.rhs, &random, x));
        for (int i = 0; i < CELLS; i++) {
            average_add(&mean[i], x[i]);
            average_add(&variance[i], pow(x[i] - exact.mean[i], 2));
        }
        for (int row = 0; row < constraints.rows.lines; row++)
            if (constraints.variance[row] == 0)
                assert_near(sparse_dot(&constraints.rows, row, x), constraints.z[row], 1e-10,
                            "a hard row");
    }
    for (int i = 0; i < CELLS; i++) {
        assert_average(&mean[i], exact.mean[i], "a mean");
        assert_average(&variance[i], exact.variance[i], "a variance");
    }
    precision.matrix.data[0] = -1e6;
    assert_false(gaussian_draw_once(gaussian, &precision.matrix, precision.rhs, &random, x));
    gaussian_free(gaussian);
    imputed_free(&exact);
    constraints_free(&constraints);
    precision_free(&precision);
}

TEST(draws_from_a_band_have_the_exact_moments)
{
    check_draws(14, 0, 1);
}

TEST(draws_from_a_scattered_pattern_have_the_exact_moments)
{
    check_draws(1, 8, 2);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(draws_from_a_band_have_the_exact_moments),
        cmocka_unit_test(draws_from_a_scattered_pattern_have_the_exact_moments),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
