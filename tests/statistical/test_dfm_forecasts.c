/* Geweke tests of the shared scale's memory, in months with data and in forecasts. */
#include "dfm_world.h"
#include "geweke.h"
#include "models/dfm/sweep.h"
#include "unit/testing.h"

static void draw_data(void *world)
{
    world_draw_data(world);
}

static void draw_joint(void *world)
{
    world_draw_parameters(world);
    world_draw_data(world);
}

static void sweep(void *context)
{
    Error error;
    assert_true(dfm_sweep(((World *)context)->state, &(DfmSweep){0}, &error));
}

static void measure(void *context, Statistics *out)
{
    const World *world = context;
    const DfmState *state = world->state;
    const int factor = world->model->series;
    for (int t = 1; t < world->model->months; t++) {
        const double log_scale = -log((double)state->shared[t]);
        statistics_add(out, "log scale", log_scale);
        statistics_add(out, "its change", log_scale + log((double)state->shared[t - 1]));
        statistics_add(out, "factor", asinh((double)dfm_f(state, t)[0]));
        statistics_add(out, "its shock", CELL(state, u, factor, t) * CELL(state, root, factor, t));
        statistics_add(out, "y", asinh(world_y(world, 2, t)));
    }
}

/* The sampler believes in a memory of 0.9. */
static bool passes(double true_memory, int chains)
{
    DfmSpec spec = world_robust_spec(2, 1, 2);
    spec.shared_memory = 0.9;
    World *world = world_new_forecasting(&spec, 12, 4, isa_best(), 1);
    world->prior.shared_memory = true_memory;
    const bool passed =
        geweke_passes(&(Geweke){world, draw_joint, draw_data, sweep, measure, chains, 20});
    world_free(world);
    return passed;
}

TEST(a_scale_with_a_memory_is_calibrated)
{
    assert_true(passes(0.9, 1500));
}

TEST(a_wrong_memory_is_caught)
{
    assert_false(passes(0.8, 500));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_scale_with_a_memory_is_calibrated),
        cmocka_unit_test(a_wrong_memory_is_caught),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
