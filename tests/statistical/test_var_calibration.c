/* Geweke's test of the VAR's whole sweep, with gaps, missing initial values and constraints. */
#include "statistical/geweke.h"
#include "statistical/var_world.h"
#include "unit/testing.h"

#include <string.h>

enum { CHAINS = 2400, STEPS = 5, LEAPFROGS = 4, MOVED = 19, TUNING_SWEEPS = 500 };

static void draw_data(void *world)
{
    var_world_draw_data(world);
}

static void draw_joint(void *world)
{
    var_world_draw_parameters(world);
    var_world_draw_data(world);
}

/* Found on other data, so that it cannot depend on the position of a chain under test. */
static struct {
    double mass_root[MOVED * MOVED], step;
    Average acceptance;
} tuning;

static void observe(VarWorld *world)
{
    var_world_observe(world);
    if (!world->chain->latent)
        return;
    Hamiltonian *sampler = var_latent_sampler(world->chain->latent);
    memcpy(sampler->mass_root, tuning.mass_root, sizeof tuning.mass_root);
    sampler->step = tuning.step;
    sampler->measurements = 1;
}

/* Alone, so that no other block can mend what it gets wrong. */
static void move_latent(void *context)
{
    VarWorld *world = context;
    observe(world);
    for (int move = 0; move < 2; move++)
        average_add(&tuning.acceptance, var_move_latent(world->chain->latent));
    assert_true(var_draw_missing(world->state, world->chain->missing));
    var_world_follow(world);
}

static void sweep(void *context)
{
    VarWorld *world = context;
    Error error;
    observe(world);
    assert_true(var_advance(world->chain, 2, &error));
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

static bool passes(VarWorld *world, void (*update)(void *), int chains)
{
    const bool passed =
        geweke_passes(&(Geweke){world, draw_joint, draw_data, update, measure, chains, STEPS});
    var_world_free(world);
    return passed;
}

TEST(the_normal_prior_is_calibrated)
{
    assert_true(passes(var_world_new(VAR_NORMAL, VAR_CONSTANT, 1), sweep, CHAINS));
}

TEST(every_volatility_is_calibrated)
{
    for (VarVolatility kind = VAR_CONSTANT; kind <= VAR_COMMON_OUTLIERS; kind++)
        assert_true(passes(var_world_new(VAR_MINNESOTA, kind, 2 + kind), sweep, CHAINS));
}

TEST(a_wrong_prior_is_caught)
{
    VarWorld *world = var_world_new(VAR_MINNESOTA, VAR_COMMON, 8);
    world->assumed.sigma_degrees += 1;
    assert_false(passes(world, sweep, CHAINS / 6));
    world = var_world_new(VAR_MINNESOTA, VAR_CONSTANT, 9);
    world->assumed.initial_variance *= 1.3;
    assert_false(passes(world, sweep, CHAINS / 3));
}

static VarWorld *latent_world(VarVolatility volatility, uint64_t seed)
{
    VarWorld *world = var_world_new(VAR_MINNESOTA, volatility, seed);
    world->first_is_latent = true;
    world->assumed.leapfrogs = LEAPFROGS;
    return world;
}

static int tune(__attribute__((unused)) void **unused)
{
    VarWorld *world = latent_world(VAR_COMMON, 10);
    draw_joint(world);
    var_world_observe(world);
    Error error;
    const Hamiltonian *sampler = var_latent_sampler(world->chain->latent);
    const bool ok = sampler->dimension == MOVED &&
                    var_warm_up(world->chain, 0, TUNING_SWEEPS, TUNING_SWEEPS, &error);
    if (ok)
        memcpy(tuning.mass_root, sampler->mass_root, sizeof tuning.mass_root);
    tuning.step = sampler->step / 2; /* other data have other curvatures */
    var_world_free(world);
    return !ok;
}

TEST(the_latent_move_is_calibrated)
{
    assert_true(passes(latent_world(VAR_CONSTANT, 11), move_latent, CHAINS));
    assert_true(passes(latent_world(VAR_COMMON_STUDENT, 12), move_latent, CHAINS));
    assert_true(average_mean(&tuning.acceptance) > 0.5);
    assert_true(passes(latent_world(VAR_COMMON, 13), sweep, CHAINS));
}

/* One more degree is also what a wrong power in the move's Jacobian would amount to. */
TEST(a_wrong_latent_move_is_caught)
{
    VarWorld *world = latent_world(VAR_COMMON, 14);
    world->assumed.sigma_degrees += 1;
    assert_false(passes(world, move_latent, CHAINS / 3));
    world = latent_world(VAR_CONSTANT, 15);
    world->assumed.own_lags *= 1.5;
    assert_false(passes(world, move_latent, CHAINS / 3));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_normal_prior_is_calibrated),
        cmocka_unit_test(every_volatility_is_calibrated),
        cmocka_unit_test(a_wrong_prior_is_caught),
        cmocka_unit_test(the_latent_move_is_calibrated),
        cmocka_unit_test(a_wrong_latent_move_is_caught),
    };
    return cmocka_run_group_tests(tests, tune, NULL);
}
