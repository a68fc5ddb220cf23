/* Each Gibbs block against its exact conditional: dense Gaussian conditioning, or quadrature. */
#include "unit/dfm_dense.h"
#include "unit/testing.h"

#include <stdlib.h>

enum { DRAWS = 4000, MOST = 128 };

/* Draws a block in the world's state and reports it. */
typedef void Draw(World *world, double *values);

static void assert_law(World *world, Draw *draw, const DenseLaw *law)
{
    const int n = law->n;
    Average *mean = NEW(Average, n), *product = NEW(Average, n * n);
    for (int d = 0; d < DRAWS; d++) {
        double x[MOST] = {0};
        draw(world, x);
        for (int a = 0; a < n; a++) {
            average_add(&mean[a], x[a]);
            for (int b = 0; b <= a; b++)
                average_add(&product[a * n + b], (x[a] - law->mean[a]) * (x[b] - law->mean[b]));
        }
    }
    for (int a = 0; a < n; a++) {
        assert_average(&mean[a], law->mean[a], "a mean");
        for (int b = 0; b <= a; b++)
            assert_average(&product[a * n + b], law->covariance[a * n + b], "a covariance");
    }
    free(mean);
    free(product);
}

static World *drawn_world(DfmSpec spec, int series, bool loose, uint64_t seed)
{
    World *world = world_new(&spec, 10, series, loose, isa_best(), seed);
    world_draw_parameters(world);
    world_draw_data(world);
    return world;
}

static void finish(World *world, Point *point)
{
    arena_free(&point->arena);
    world_free(world);
}

static Span factor_span;

static void draw_factors(World *world, double *values)
{
    assert_true(dfm_draw_factors(world->state, factor_span, 0));
    for (int i = 0; i < (factor_span.to - factor_span.from) * world->model->factors; i++)
        values[i] = dfm_f(world->state, factor_span.from)[i];
}

static void check_factors(World *world, Span span, bool loose)
{
    Point point = point_of(world);
    point.without_edges = loose;
    const int k = world->model->factors, n = (span.to - span.from) * k;
    double *at[MOST];
    for (int i = 0; i < n; i++)
        at[i] = &point.f[span.from * k + i];
    const DenseLaw law = point_conditional(&point, at, n, loose);
    factor_span = span;
    assert_law(world, draw_factors, &law);
    finish(world, &point);
}

TEST(factors_match_dense_conditioning)
{
    check_factors(drawn_world(world_spec(8, 2, 2), 10, true, 1), (Span){0, 10}, true);
    check_factors(drawn_world(world_spec(3, 1, 3), 5, false, 2), (Span){0, 10}, false);
    check_factors(drawn_world(world_spec(2, 0, 0), 4, true, 3), (Span){0, 10}, true);
    check_factors(drawn_world(world_spec(11, 2, 1), 12, true, 4), (Span){3, 7}, true);
}

/* One series is 10^7 times as precise as the rest: single-precision products would lose them. */
TEST(factors_stay_exact_when_ill_conditioned)
{
    const DfmSpec spec = world_spec(3, 2, 2);
    World *world = world_new(&spec, 10, 6, true, isa_best(), 5);
    world_draw_parameters(world);
    for (int t = 0; t < 10; t++)
        CELL(world->state, h, 2, t) = -16;
    dfm_refresh_roots(world->state, dfm_all_months(world->model));
    world_draw_data(world);
    check_factors(world, (Span){0, 10}, true);
}

static void draw_loadings(World *world, double *values)
{
    dfm_measure_loadings(world->state);
    dfm_draw_loadings(world->state, 0);
    dfm_refresh_errors(world->state, dfm_all_months(world->model));
    for (int i = 0; i < world->model->series; i++)
        for (int j = 0; j < world->model->factors; j++)
            if (dfm_is_free(world->model, i, j))
                *values++ = world->state->process[i].loading[j];
}

TEST(loadings_match_dense_conditioning)
{
    for (int k = 3; k <= 8; k += 5) {
        World *world = drawn_world(world_spec(k, 2, 2), k + 2, true, 6);
        Point point = point_of(world);
        double *at[MOST];
        int n = 0;
        for (int i = 0; i < world->model->series; i++)
            for (int j = 0; j < world->model->factors; j++)
                if (dfm_is_free(world->model, i, j))
                    at[n++] = &point.process[i].loading[j];
        const DenseLaw law = point_conditional(&point, at, n, true);
        assert_law(world, draw_loadings, &law);
        finish(world, &point);
    }
}

static void draw_ar_terms(World *world, double *values)
{
    dfm_draw_autoregressions(world->state, 0, 0);
    for (int i = 0; i < world->model->processes; i++)
        for (int l = 0; l < dfm_lags_of(world->model, i); l++)
            *values++ = world->state->process[i].ar[l];
}

TEST(ar_terms_match_dense_conditioning)
{
    DfmSpec spec = world_spec(2, 3, 1);
    spec.psi.variance = spec.phi.variance = 0.01; /* the bound is 9 standard deviations away */
    World *world = drawn_world(spec, 4, true, 7);
    Point point = point_of(world);
    double *at[MOST];
    int n = 0;
    for (int i = 0; i < world->model->processes; i++)
        for (int l = 0; l < dfm_lags_of(world->model, i); l++)
            at[n++] = &point.process[i].ar[l];
    const DenseLaw law = point_conditional(&point, at, n, true);
    assert_law(world, draw_ar_terms, &law);
    finish(world, &point);
}

/* With the mean beyond the bound and a correlation of -0.98, as for a persistent series. */
TEST(restricted_ar_terms_match_quadrature)
{
    const double precision[4] = {2500, 2450, 2450, 2500}, mean[2] = {1.25, -0.3};
    double mass = 0, expected[2] = {0};
    for (int i = 0; i < 2000; i++)
        for (int j = 0; j < 2000; j++) {
            const double x[2] = {1 - (i + 0.5) / 4000, -0.5 + (j + 0.5) / 2000};
            const double a = x[0] - mean[0], b = x[1] - mean[1];
            const double density =
                exp(-(precision[0] * (a * a + b * b) + 2 * precision[1] * a * b) / 2);
            mass += density;
            expected[0] += density * x[0];
            expected[1] += density * x[1];
        }
    Random random = random_stream(8, 0);
    Average average[2] = {0};
    for (int d = 0; d < DRAWS; d++) {
        double x[2] = {0.95, 0};
        for (int step = 0; step < 15; step++) {
            double k[4] = {precision[0], precision[1], precision[2], precision[3]};
            double rhs[2] = {k[0] * mean[0] + k[1] * mean[1], k[2] * mean[0] + k[3] * mean[1]};
            autoregression_draw(AR_BELOW_ONE, 2, k, rhs, 0, x, &random);
        }
        average_add(&average[0], x[0]);
        average_add(&average[1], x[1]);
    }
    assert_average(&average[0], expected[0] / mass, "the first lag");
    assert_average(&average[1], expected[1] / mass, "the second lag");
}

/* The bound is one standard deviation from the mean, so every kind of step is taken. */
TEST(overrelaxed_ar_terms_keep_their_truncated_law)
{
    const double mean = 0.9, sd = 0.1;
    const double hazard = exp(-0.5) / sqrt(2 * M_PI) / (erfc(-M_SQRT1_2) / 2);
    Random random = random_stream(10, 0);
    Average first = {0}, second = {0};
    for (int d = 0; d < DRAWS; d++) {
        double x = mean;
        for (int step = 0; step < 40; step++)
            autoregression_draw(AR_STATIONARY, 1, &(double){1 / (sd * sd)},
                                &(double){mean / (sd * sd)}, 0.9, &x, &random);
        average_add(&first, (x - mean) / sd);
        average_add(&second, pow((x - mean) / sd, 2));
    }
    assert_average(&first, -hazard, "the mean");
    assert_average(&second, 1 - hazard, "the mean square");
}

TEST(stationarity_is_the_textbook_triangle)
{
    Random random = random_stream(9, 0);
    for (int d = 0; d < DRAWS; d++) {
        const double x[2] = {1.5 * random_normal(&random), random_normal(&random)};
        const bool inside = x[0] + x[1] < 1 && x[1] - x[0] < 1 && fabs(x[1]) < 1;
        assert_int_equal(autoregression_allowed(AR_STATIONARY, 2, x), inside);
    }
}

static void draw_missing(World *world, double *values)
{
    assert_true(dfm_draw_missing(world->state));
    for (int c = 0; c < world->model->data.cells; c++)
        values[c] = dfm_missing_value(world->state, c);
}

TEST(missing_cells_match_dense_conditioning)
{
    for (int lags = 0; lags <= 3; lags++) {
        World *world = drawn_world(world_spec(2, lags, 2), 4, lags % 2 == 0, 10);
        const DfmData *data = &world->model->data;
        Point point = point_of(world);
        double *at[MOST];
        for (int c = 0; c < data->cells; c++)
            at[c] = &point.y[data->cell_time[c] * data->series + data->cell_series[c]];
        const DenseLaw law = point_conditional(&point, at, data->cells, false);
        const Precision *precision = dfm_missing_precision(world->state);
        for (int a = 0; a < law.n; a++) {
            double rhs = 0;
            for (int b = 0; b < law.n; b++) {
                const int entry = sparse_find(&precision->matrix, a < b ? a : b, a < b ? b : a);
                const double expected = law.precision[a * law.n + b];
                assert_near(entry < 0 ? 0 : precision->matrix.data[entry], expected,
                            1e-5 * (1 + fabs(expected)), "K");
                rhs += expected * law.mean[b];
            }
            assert_near(precision->rhs[a], rhs, 1e-4 * (1 + fabs(rhs)), "K mu");
        }
        assert_law(world, draw_missing, &law);
        finish(world, &point);
    }
}

TEST(volatility_parameters_match_their_conjugate_laws)
{
    World *world = drawn_world(world_spec(1, 0, 0), 3, true, 11);
    DfmState *state = world->state;
    const DfmSpec *prior = &world->prior;
    double scale = prior->sigma2_scale;
    for (int t = 0; t < 10; t++)
        scale += pow(CELL(state, h, 0, t) - CELL(state, h, 0, t - 1), 2) / 2;
    const double shape = prior->sigma2_shape + 5;
    Average first = {0}, second = {0}, start = {0}, spread = {0};
    for (int d = 0; d < DRAWS; d++) {
        dfm_draw_sigma2(state, 0);
        average_add(&first, scale / state->process[0].sigma2);
        average_add(&second, pow(scale / state->process[0].sigma2 - shape, 2));
    }
    assert_average(&first, shape, "the gamma's mean");
    assert_average(&second, shape, "the gamma's variance");
    const double gain = prior->h0.variance / (prior->h0.variance + state->process[0].sigma2);
    const double mean = prior->h0.mean + gain * (CELL(state, h, 0, 0) - prior->h0.mean);
    for (int d = 0; d < DRAWS; d++) {
        dfm_draw_h0(state, 0);
        average_add(&start, CELL(state, h, 0, -1));
        average_add(&spread, pow(CELL(state, h, 0, -1) - mean, 2));
    }
    assert_average(&start, mean, "h_0");
    assert_average(&spread, (1 - gain) * prior->h0.variance, "the variance of h_0");
    world_free(world);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(factors_match_dense_conditioning),
        cmocka_unit_test(factors_stay_exact_when_ill_conditioned),
        cmocka_unit_test(loadings_match_dense_conditioning),
        cmocka_unit_test(ar_terms_match_dense_conditioning),
        cmocka_unit_test(restricted_ar_terms_match_quadrature),
        cmocka_unit_test(overrelaxed_ar_terms_keep_their_truncated_law),
        cmocka_unit_test(stationarity_is_the_textbook_triangle),
        cmocka_unit_test(missing_cells_match_dense_conditioning),
        cmocka_unit_test(volatility_parameters_match_their_conjugate_laws),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
