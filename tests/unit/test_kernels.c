/* Every instruction set against the portable one, and single precision against double. */
#include "base/vector.h"
#include "gauss/block_band.h"
#include "models/dfm/blocks.h"
#include "models/dfm/sweep.h"
#include "statistical/dfm_world.h"
#include "unit/testing.h"

#include <stdlib.h>

TEST(exp_log_and_sine_meet_their_bounds)
{
    for (int i = -8000; i <= 8000; i++) {
        const float x = (float)i / 100.01F, positive = expf(x), angle = (float)i / 5093;
        assert_near(vec_exp(vec_all(x))[0] / exp((double)x), 1, 3e-7, "exp");
        assert_near(vec_log(vec_all(positive))[0], log((double)positive), 2e-7 * fmax(1, fabsf(x)),
                    "log");
        assert_near(vec_sin(vec_all(angle))[0], sin((double)angle), 2e-7, "sin");
    }
    assert_true(isfinite(vec_exp(vec_all(1e30F))[0]) && vec_exp(vec_all(-1e30F))[0] > 0);
}

TEST(lane_normals_are_normal_and_independent)
{
    enum { ROWS = 60001 };
    Random random = random_stream(1, 0);
    LaneRandom lanes = lanes_seed(&random);
    Lanes *z = NEW(Lanes, ROWS);
    KERNEL_FOR(isa_best(), lanes_normal)(&lanes, ROWS, z);
    Average below[17] = {0}, in_time = {0}, in_size = {0}, across = {0};
    for (int i = 0; i < (ROWS - 1) * LANES; i++) {
        const int t = i / LANES, lane = i % LANES;
        const double x = z[t].lane[lane], next = z[t + 1].lane[lane];
        for (int cut = 0; cut < 17; cut++)
            average_add(&below[cut], x < cut / 2.0 - 4);
        average_add(&in_time, x * next);
        average_add(&in_size, (x * x - 1) * (next * next - 1));
        average_add(&across, x * z[t].lane[(lane + 1) % LANES]);
    }
    for (int cut = 0; cut < 17; cut++)
        assert_average(&below[cut], erfc((4 - cut / 2.0) / M_SQRT2) / 2,
                       "the distribution function");
    assert_average(&in_time, 0, "the correlation in time");
    assert_average(&in_size, 0, "the correlation of squares");
    assert_average(&across, 0, "the correlation across lanes");
    free(z);
}

TEST(scalar_gammas_have_the_right_moments)
{
    Random random = random_stream(2, 0);
    const double shapes[] = {0.3, 1, 2.5, 400};
    for (size_t s = 0; s < COUNT_OF(shapes); s++) {
        Average mean = {0}, variance = {0};
        for (int i = 0; i < 100000; i++) {
            const double x = random_gamma(&random, shapes[s]);
            average_add(&mean, x);
            average_add(&variance, pow(x - shapes[s], 2));
        }
        assert_average(&mean, shapes[s], "the mean");
        assert_average(&variance, shapes[s], "the variance");
    }
}

static World *swept_world(const DfmSpec *spec, bool plain, Isa isa)
{
    World *world =
        (spec->shared_scale ? world_new_structured : world_new)(spec, 70, 20, !plain, isa, 3);
    Error error;
    world_draw_parameters(world);
    world_draw_data(world);
    assert_true(dfm_sweep(world->state, &(DfmSweep){.plain = plain}, &error));
    return world;
}

static void compare_evidence(DfmState *state, Isa isa)
{
    Lanes expected, actual;
    state->isa = isa;
    dfm_volatility_evidence(state, 0, &actual);
    state->isa = ISA_PORTABLE;
    dfm_volatility_evidence(state, 0, &expected);
    for (int lane = 0; lane < LANES; lane++)
        assert_near(actual.lane[lane], expected.lane[lane], 0.01, "the volatility's evidence");
}

/* The sets share their random numbers, so one sweep differs by rounding alone. */
TEST(every_instruction_set_agrees_with_the_portable_one)
{
    DfmSpec specs[] = {world_spec(8, 2, 2), world_spec(3, 1, 4), world_spec(9, 2, 0),
                       world_spec(2, 2, 2), world_robust_spec(8, 4, 4)};
    specs[1].errors = DFM_STUDENT;
    specs[2].errors = DFM_OUTLIERS;
    for (size_t s = 0; s < COUNT_OF(specs); s++) {
        specs[s].sigma2_scale = 0.1;
        specs[s].region = AR_STATIONARY;
        World *portable = swept_world(&specs[s], s == 3, ISA_PORTABLE);
        for (Isa isa = ISA_SCALAR; isa <= isa_best(); isa++) {
            World *other = swept_world(&specs[s], s == 3, isa);
            for (int i = 0; i < portable->model->processes; i++)
                for (int t = 0; t < portable->model->months; t++) {
                    const double root = CELL(portable->state, root, i, t);
                    assert_near(CELL(other->state, u, i, t), CELL(portable->state, u, i, t),
                                1e-3 / root, isa_name(isa));
                    assert_near(CELL(other->state, root, i, t), root, 1e-3 * root, isa_name(isa));
                }
            compare_evidence(portable->state, isa);
            world_free(other);
        }
        world_free(portable);
    }
}

/* At full size, with variances from the offset's floor up and a shock of 20. Most series' h is near
 * `usual_h`. */
static World *harsh_world(float usual_h)
{
    DfmSpec spec = dfm_default_spec();
    spec.sigma2_scale = 0.05;
    World *world = world_new(&spec, 762, 126, true, isa_best(), 4);
    world_draw_parameters(world);
    for (int i = 0; i < 134; i++)
        for (int t = 0; t < 762; t++) {
            CELL(world->state, h, i, t) = i >= 126      ? 0
                                          : i % 40 == 2 ? -9
                                                        : usual_h - (float)(i % 4);
            if (i >= 126)
                dfm_f(world->state, t)[i - 126] =
                    (t == 733 ? 20 : 0.5F) * (float)random_normal(&world->random);
        }
    dfm_refresh_roots(world->state, dfm_all_months(world->model));
    world_draw_data(world);
    return world;
}

/* The filtered factor j of one series, in units of its innovation's standard deviation. */
static double regressor(const DfmState *state, int i, int t, int j)
{
    double sum = 0;
    for (int l = 0; l <= 2 && l <= t; l++)
        sum += (l ? -state->process[i].ar[l - 1] : 1) * CELL(state, model->tied, i, t - l) *
               dfm_f(state, t - l)[j];
    return sum * exp(-CELL(state, h, i, t) / 2.0);
}

static double exact_innovation(const DfmState *state, int i, int t)
{
    double sum = 0;
    for (int l = 0; l <= 2 && l <= t; l++)
        sum += (l ? -state->process[i].ar[l - 1] : 1) *
               (CELL(state, x, i, t - l) -
                CELL(state, model->tied, i, t - l) * dfm_common_part(state, i, t - l));
    return sum * exp(-CELL(state, h, i, t) / 2.0);
}

TEST(single_precision_moves_the_loadings_law_by_under_a_hundredth_of_its_spread)
{
    World *world = harsh_world(0);
    dfm_measure_loadings(world->state);
    for (int i = 0; i < 118; i++) {
        DfmLoadingFit fit, exact = {0};
        for (int t = 0; t < 762; t++)
            for (int a = 0; a < 8; a++) {
                exact.gradient[a] +=
                    regressor(world->state, i, t, a) * exact_innovation(world->state, i, t);
                for (int b = 0; b < 8; b++)
                    exact.curvature[a * 8 + b] +=
                        regressor(world->state, i, t, a) * regressor(world->state, i, t, b);
            }
        double factor[2][64], center[2][8];
        dfm_loading_fit(world->state, i, &fit);
        assert_true(dfm_loading_law(world->state, i, &fit, factor[0], center[0]));
        assert_true(dfm_loading_law(world->state, i, &exact, factor[1], center[1]));
        for (int a = 0; a < 8; a++) {
            assert_near(center[0][a], center[1][a], 0.01, "the whitened mean");
            assert_near(factor[0][a * 8 + a] / factor[1][a * 8 + a], 1, 1e-4, "the spread");
        }
    }
    world_free(world);
}

/* From far apart, with the same noise, exact draws would coincide; rounding is what is left. */
static void check_factor_draws(World *world)
{
    DfmState *state = world->state;
    const Span all = dfm_all_months(world->model);
    float *first = NEW(float, 762 * 8), *between = NEW(float, 762 * 8);
    const LaneRandom noise = state->lane_random;
    double spread[8] = {0}, largest[8] = {0};
    for (int pass = 0; pass < 3; pass++) {
        if (pass == 2)
            state->lane_random = noise;
        assert_true(dfm_draw_factors(state, all, 0));
        for (int i = 0; pass < 2 && i < 762 * 8; i++)
            (pass ? between : first)[i] = state->f[i];
    }
    for (int i = 0; i < 762 * 8; i++) {
        spread[i % 8] += pow(first[i] - between[i], 2) / (2 * 762);
        largest[i % 8] = fmax(largest[i % 8], fabsf(state->f[i] - first[i]));
    }
    for (int j = 0; j < 8; j++)
        assert_near(largest[j] / sqrt(spread[j]), 0, 0.01,
                    "the largest error, in standard deviations");
    free(first);
    free(between);
    world_free(world);
}

TEST(single_precision_moves_a_factor_draw_by_under_a_hundredth_of_its_spread)
{
    check_factor_draws(harsh_world(0));
}

/* A few series say almost all that is known, so the precision must be redone in double. */
TEST(an_ill_conditioned_factor_draw_is_as_accurate)
{
    check_factor_draws(harsh_world(7));
}

TEST(a_band_that_is_not_positive_definite_is_reported)
{
    Block block = {0};
    for (int i = 0; i < BLOCK; i++)
        block.column[i][i] = 1;
    block.column[2][5] = 1.5;
    assert_true(KERNEL_FOR(isa_best(), block_band_factor)(&(BlockBand){1, 0, &block, NULL}) == 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(exp_log_and_sine_meet_their_bounds),
        cmocka_unit_test(lane_normals_are_normal_and_independent),
        cmocka_unit_test(scalar_gammas_have_the_right_moments),
        cmocka_unit_test(every_instruction_set_agrees_with_the_portable_one),
        cmocka_unit_test(
            single_precision_moves_the_loadings_law_by_under_a_hundredth_of_its_spread),
        cmocka_unit_test(single_precision_moves_a_factor_draw_by_under_a_hundredth_of_its_spread),
        cmocka_unit_test(an_ill_conditioned_factor_draw_is_as_accurate),
        cmocka_unit_test(a_band_that_is_not_positive_definite_is_reported),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
