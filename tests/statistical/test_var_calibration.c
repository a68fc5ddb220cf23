/* Geweke's test of the VAR's whole sweep, with gaps, missing initial values and constraints. */
#include "statistical/geweke.h"
#include "statistical/var_world.h"
#include "unit/testing.h"

enum { CHAINS = 2400, STEPS = 5 };

static void draw_data(void *world)
{
    var_world_draw_data(world);
}

static void draw_joint(void *world)
{
    var_world_draw_parameters(world);
    var_world_draw_data(world);
}

static void sweep(void *context)
{
    VarWorld *world = context;
    Error error;
    var_world_observe(world);
    assert_true(var_advance(world->state, 2, &error));
    var_world_follow(world);
    const Constraints *sums = &world->model->constraints;
    double cells[VAR_PERIODS * VAR_SERIES];
    for (int cell = 0; cell < world->model->cells; cell++)
        cells[cell] = world->y[world->model->place[cell]];
    for (int row = 0; row < sums->rows.lines; row++)
        if (sums->variance[row] == 0)
            assert_near(sparse_dot(&sums->rows, row, cells), sums->z[row], 1e-10, "a hard sum");
}

static void measure(void *context, Statistics *statistics)
{
    const VarWorld *world = context;
    const double *sigma = world->sigma;
    for (size_t i = 0; i < COUNT_OF(world->coefficient); i++)
        statistics_add(statistics, "a coefficient", world->coefficient[i]);
    for (int i = 0; i < VAR_SERIES; i++) {
        const int j = (i + 1) % VAR_SERIES, own = i * (VAR_SERIES + 1),
                  other = j * (VAR_SERIES + 1);
        statistics_add(statistics, "a log variance", log(sigma[own]));
        statistics_add(statistics, "a correlation",
                       sigma[i * VAR_SERIES + j] / sqrt(sigma[own] * sigma[other]));
    }
    for (size_t i = 0; i < COUNT_OF(world->y); i++)
        statistics_add(statistics, "a value", atan(world->y[i]));
    double level = 0;
    for (int t = 0; t < VAR_ROWS; t++) {
        double white[VAR_SERIES];
        var_world_whiten(&world->point, t, white);
        for (int i = 0; i < VAR_SERIES; i++)
            statistics_add(statistics, "a standardised error", white[i]);
        statistics_add(statistics, "h", world->h[t]);
        statistics_add(statistics, "a log scale", log(world->scale[t]));
        level += world->h[t] / VAR_ROWS;
    }
    statistics_add(statistics, "the level of h", level);
    statistics_add(statistics, "the level of h times a log variance", level * log(sigma[0]));
    statistics_add(statistics, "phi", world->point.phi);
    statistics_add(statistics, "log sigma2_h", log(world->point.sigma2_h));
    statistics_add(statistics, "the chance of an outlier", world->point.outlier_probability);
}

static bool passes(VarWorld *world, int chains)
{
    const bool passed =
        geweke_passes(&(Geweke){world, draw_joint, draw_data, sweep, measure, chains, STEPS});
    var_world_free(world);
    return passed;
}

TEST(the_normal_prior_is_calibrated)
{
    assert_true(passes(var_world_new(VAR_NORMAL, VAR_CONSTANT, 1), CHAINS));
}

TEST(every_volatility_is_calibrated)
{
    for (VarVolatility kind = VAR_CONSTANT; kind <= VAR_COMMON_OUTLIERS; kind++)
        assert_true(passes(var_world_new(VAR_MINNESOTA, kind, 2 + kind), CHAINS));
}

TEST(a_wrong_prior_is_caught)
{
    VarWorld *world = var_world_new(VAR_MINNESOTA, VAR_COMMON, 8);
    world->assumed.sigma_degrees += 1;
    assert_false(passes(world, CHAINS / 6));
    world = var_world_new(VAR_MINNESOTA, VAR_CONSTANT, 9);
    world->assumed.initial_variance *= 1.3;
    assert_false(passes(world, CHAINS / 3));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_normal_prior_is_calibrated),
        cmocka_unit_test(every_volatility_is_calibrated),
        cmocka_unit_test(a_wrong_prior_is_caught),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
