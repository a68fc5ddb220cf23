/* Geweke tests of the factor model's whole sweep. An argument picks the tests, as a cmocka filter.
 */
#include "dfm_world.h"
#include "geweke.h"
#include "models/dfm/modes/readings.h"
#include "models/dfm/modes/rival_fits.h"
#include "models/dfm/sweep.h"
#include "unit/testing.h"

#include <stdio.h>
#include <stdlib.h>

typedef struct {
    World *world;
    DfmSweep how;
    DfmState *spare; /* for crossings, or NULL */
    DfmRoute route;  /* made up: a crossing is valid along any */
    bool forced;
    long crossed;
} Trial;

static void draw_joint(void *context)
{
    world_draw_parameters(((Trial *)context)->world);
    world_draw_data(((Trial *)context)->world);
}

static void draw_data(void *context)
{
    world_draw_data(((Trial *)context)->world);
}

/* Two sweeps, so that the second works on the missing cells that the first drew. */
static void sweep(void *context)
{
    Trial *trial = context;
    DfmState *state = trial->world->state;
    Error error;
    assert_true(dfm_sweep(state, &trial->how, &error));
    if (trial->spare)
        trial->crossed += dfm_steer(state, trial->spare, &trial->route, 1, trial->forced).accepted;
    else
        assert_true(dfm_sweep(state, &trial->how, &error));
}

static void measure_process(const DfmState *state, int i, Statistics *out)
{
    const int last = state->model->months - 1;
    const DfmProcess *process = &state->process[i];
    double fit = 0, gap_fit = 0, scale = 0;
    for (int t = 0; t <= last; t++) {
        const double z = CELL(state, u, i, t) * CELL(state, root, i, t);
        fit += z * z / (last + 1);
        gap_fit += t >= 3 && t <= 8 ? z * z / 6 : 0;
        scale += CELL(state, shrink, i, t) / (float)(last + 1);
    }
    statistics_add(out, "log fit", log(fit));
    statistics_add(out, "log fit around the gaps", log(gap_fit));
    statistics_add(out, "mean shrink", scale);
    statistics_add(out, "chance of an outlier", process->outlier_probability);
    statistics_add(out, "log sigma2", log(process->sigma2));
    statistics_add(out, "h_0", CELL(state, h, i, -1));
    statistics_add(out, "first rise of h", CELL(state, h, i, 0) - CELL(state, h, i, -1));
    statistics_add(out, "h in a gap", CELL(state, h, i, 3));
    statistics_add(out, "last h", CELL(state, h, i, last));
    for (int l = 0; l < dfm_lags_of(state->model, i); l++)
        statistics_add(out, "AR term", process->ar[l]);
    for (int j = 0; j < state->model->factors; j++)
        if (dfm_is_free(state->model, i, j))
            statistics_add(out, "loading", process->loading[j]);
    statistics_add(out, "error in a gap", asinh((double)CELL(state, e, i, 3)));
    statistics_add(out, "error in the shock", asinh((double)CELL(state, e, i, 5)));
    statistics_add(out, "last error", asinh((double)CELL(state, e, i, last)));
}

static void measure_robust_parts(const World *world, Statistics *out)
{
    const DfmState *state = world->state;
    const DfmModel *model = world->model;
    const int last = model->months - 1;
    for (int t = 0; model->spec.shared_scale && t <= last; t += 3) {
        statistics_add(out, "log shared scale", log((double)state->shared[t]));
        statistics_add(out, "log own scale",
                       log((double)CELL(state, shrink, 0, t) / state->shared[t]));
    }
    for (int q = 0; q < world->sums.rows.lines; q++)
        statistics_add(out, "noise in a sum",
                       world->sums.z[q] - sparse_dot(&world->sums.rows, q, state->missing));
    for (int d = 0; d < model->data.trends; d++) {
        const int series = model->data.trend_series[d];
        const double *trend = state->trend + (ptrdiff_t)d * model->months;
        statistics_add(out, "log trend_sigma2", log(state->process[series].trend_sigma2));
        statistics_add(out, "first trend", trend[0]);
        statistics_add(out, "a step of the trend", asinh(trend[5] - trend[4]));
        statistics_add(out, "last trend times y",
                       asinh(trend[last] * world_y(world, series, last)));
    }
}

static void measure(void *context, Statistics *out)
{
    const World *world = ((Trial *)context)->world;
    const DfmModel *model = world->model;
    const int n = model->series, last = model->months - 1;
    const int watched[] = {0, 1, n - 2, n - 1, n, n + model->factors / 2, model->processes - 1};
    for (size_t i = 0; i < COUNT_OF(watched); i++)
        measure_process(world->state, watched[i], out);
    measure_robust_parts(world, out);
    const float *f = dfm_f(world->state, last);
    statistics_add(out, "missing y", asinh(world_y(world, 0, last)));
    statistics_add(out, "missing y times f", asinh(world_y(world, n - 1, last) * f[0]));
    statistics_add(out, "two factors", asinh((double)f[0] * f[model->factors - 1]));
    for (int j = 0; j < model->factors; j++)
        statistics_add(
            out, "an anchor times its factor",
            asinh(world_y(world, model->data.pattern.anchor[j], 2) * dfm_f(world->state, 2)[j]));
}

/* Frees the trial's world. */
static bool passes(Trial *trial, int chains)
{
    World *world = trial->world;
    for (int j = 0; j < world->model->factors; j++)
        world->state->flips[j] = (DfmFlip){true, true, j % 2, {0.3, -0.2}, 0}; /* valid for any */
    const bool passed =
        geweke_passes(&(Geweke){trial, draw_joint, draw_data, sweep, measure, chains, 20});
    dfm_state_free(trial->spare);
    world_free(world);
    return passed;
}

static Trial tuned(DfmSpec spec, int series, uint64_t seed)
{
    return (Trial){.world = world_new(&spec, 10, series, true, isa_best(), seed)};
}

TEST(the_sweep_is_calibrated)
{
    Trial trial = tuned(world_spec(3, 2, 2), 5, 1);
    assert_true(passes(&trial, 1500));
}

/* Eight factors and two lags have kernels of their own; 18 processes need two tiles. */
TEST(the_papers_sizes_are_calibrated)
{
    DfmSpec spec = world_spec(8, 2, 2);
    spec.loading.mean = 0;
    Trial trial = tuned(spec, 10, 2);
    assert_true(passes(&trial, 500));
}

TEST(student_errors_are_calibrated)
{
    DfmSpec spec = world_spec(2, 1, 0);
    spec.errors = DFM_STUDENT;
    Trial trial = tuned(spec, 4, 3);
    assert_true(passes(&trial, 1000));
}

TEST(outliers_are_calibrated)
{
    DfmSpec spec = world_spec(2, 0, 1);
    spec.errors = DFM_OUTLIERS;
    Trial trial = tuned(spec, 4, 4);
    assert_true(passes(&trial, 1000));
}

TEST(a_binding_stationarity_restriction_is_calibrated)
{
    DfmSpec spec = world_spec(1, 3, 2);
    spec.region = AR_STATIONARY;
    spec.psi = spec.phi = (NormalPrior){0.5, 0.05};
    Trial trial = tuned(spec, 4, 5);
    assert_true(passes(&trial, 1000));
}

static Trial structured(DfmSpec spec, int series, uint64_t seed)
{
    return (Trial){.world = world_new_structured(&spec, 10, series, true, isa_best(), seed)};
}

TEST(the_robust_sweep_is_calibrated)
{
    Trial trial = structured(world_robust_spec(3, 2, 2), 5, 12);
    assert_true(passes(&trial, 1000));
}

TEST(the_robust_presets_sizes_are_calibrated)
{
    DfmSpec spec = world_robust_spec(8, 4, 4);
    spec.psi.variance = spec.phi.variance = 0.02;
    Trial trial = structured(spec, 20, 13);
    assert_true(passes(&trial, 200));
}

TEST(a_quarterly_series_with_a_drifting_mean_is_calibrated)
{
    const DfmSpec spec = world_robust_spec(2, 1, 1);
    Trial trial = {.world = world_new_quarterly(&spec, 10, 4, isa_best(), 17)};
    assert_true(trial.world->model->latent[1]);
    assert_true(passes(&trial, 1000));
}

/* With a random walk, so that signs are flipped too. */
TEST(outliers_under_a_shared_scale_are_calibrated)
{
    DfmSpec spec = world_robust_spec(3, 1, 1);
    spec.errors = DFM_OUTLIERS;
    spec.persistence = 1;
    Trial trial = structured(spec, 5, 14);
    assert_true(passes(&trial, 600));
}

static bool passes_along(DfmRoute route, Trial trial, bool forced)
{
    Error error;
    trial.spare = dfm_state_new(trial.world->model, isa_best(), random_stream(0, 0), &error);
    trial.route = route;
    trial.forced = forced;
    const bool passed = passes(&trial, 1500);
    printf("%ld crossings accepted\n", trial.crossed);
    assert_true(trial.crossed > 1000);
    return passed;
}

static const DfmReadings READINGS = {
    {4, 6}, 2, 2, {{{0, 0, -1.7, 0}, {1, 1, 0.4, 1}}, {{0, 0, 1.3, 0}, {1, 1, 0.6, 1}}}};

TEST(crossings_are_calibrated)
{
    assert_true(
        passes_along(dfm_readings_route(&READINGS), tuned(world_spec(2, 1, 1), 4, 6), false));
}

TEST(crossings_of_the_robust_model_are_calibrated)
{
    assert_true(passes_along(dfm_readings_route(&READINGS),
                             structured(world_robust_spec(2, 1, 1), 4, 15), false));
}

/* The high variance of side 0 lies before month `middle`, and that of side 1 from there on. */
static bool passes_between(const DfmRivalFits *sides, int middle, DfmErrors errors, bool forced,
                           uint64_t seed)
{
    DfmSpec spec = world_spec(2, 1, 1);
    spec.errors = errors;
    DfmRivalFits *rivals = dfm_rivals_new(sides->months);
    *rivals = *sides;
    for (int t = sides->span.from; t < sides->span.to; t++)
        rivals->high_variance[(t >= middle) * sides->months + t] = 10 + t;
    const bool passed = passes_along(dfm_rivals_route(rivals), tuned(spec, 4, seed), forced);
    free(rivals);
    return passed;
}

/* One twin is an anchor, and some of the months are in a gap. */
static const DfmRivalFits TWINS = {2, {0, 3}, {3, 7}, 0.2, 5, {4, 2}, 10};

TEST(handovers_are_calibrated)
{
    assert_true(passes_between(&TWINS, 5, DFM_STUDENT, false, 9));
}

TEST(refits_are_calibrated)
{
    assert_true(passes_between(&(DfmRivalFits){2, {1, 1}, {0, 10}, 0.1, 4, {4, 1}, 10}, 5,
                               DFM_GAUSSIAN, false, 11));
}

TEST(handovers_that_ignore_their_work_are_caught)
{
    assert_false(passes_between(&TWINS, 5, DFM_GAUSSIAN, true, 10));
}

/* The mixture is only an approximation, but a close one while the offset is tiny. */
TEST(the_plain_sampler_is_calibrated)
{
    DfmSpec spec = world_spec(2, 2, 2);
    spec.offset = 1e-10;
    Trial trial = {.world = world_new(&spec, 10, 4, false, isa_best(), 7), .how.plain = true};
    assert_true(passes(&trial, 1000));
}

TEST(the_plain_sampler_of_the_robust_model_is_calibrated)
{
    DfmSpec spec = world_robust_spec(2, 1, 1);
    spec.offset = 1e-10;
    Trial trial = {.world = world_new(&spec, 10, 4, false, isa_best(), 16), .how.plain = true};
    assert_true(passes(&trial, 600));
}

TEST(a_wrong_prior_is_caught)
{
    Trial trial = tuned(world_spec(3, 2, 2), 5, 8);
    trial.world->prior.loading.variance *= 1.2;
    assert_false(passes(&trial, 500));
}

int main(int argc, char **argv)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_sweep_is_calibrated),
        cmocka_unit_test(the_papers_sizes_are_calibrated),
        cmocka_unit_test(student_errors_are_calibrated),
        cmocka_unit_test(outliers_are_calibrated),
        cmocka_unit_test(a_binding_stationarity_restriction_is_calibrated),
        cmocka_unit_test(the_robust_sweep_is_calibrated),
        cmocka_unit_test(the_robust_presets_sizes_are_calibrated),
        cmocka_unit_test(a_quarterly_series_with_a_drifting_mean_is_calibrated),
        cmocka_unit_test(outliers_under_a_shared_scale_are_calibrated),
        cmocka_unit_test(crossings_are_calibrated),
        cmocka_unit_test(crossings_of_the_robust_model_are_calibrated),
        cmocka_unit_test(the_plain_sampler_of_the_robust_model_is_calibrated),
        cmocka_unit_test(handovers_are_calibrated),
        cmocka_unit_test(refits_are_calibrated),
        cmocka_unit_test(handovers_that_ignore_their_work_are_caught),
        cmocka_unit_test(the_plain_sampler_is_calibrated),
        cmocka_unit_test(a_wrong_prior_is_caught),
    };
    if (argc > 1)
        cmocka_set_test_filter(argv[1]);
    return cmocka_run_group_tests(tests, NULL, NULL);
}
