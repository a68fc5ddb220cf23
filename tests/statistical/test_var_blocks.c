/*
 * Each of the VAR's blocks against its exact conditional. Under a smooth density p, the score
 * s = d log p / dx has E s = 0 and E x s' = -I (Stein's identities); for a Gaussian these fix the
 * mean and covariance. The score comes from differences of the density in var_world.c.
 */
#include "gauss/small.h"
#include "statistical/var_world.h"
#include "stats/common_volatility.h"
#include "stats/residual_variance.h"
#include "unit/testing.h"

#include <stdlib.h>
#include <string.h>

enum { MOST = 24, BATCHES = 200, BATCH = 25 };

typedef void Update(VarChain *chain);

static VarWorld *drawn_world(VarPrior prior, VarVolatility volatility, uint64_t seed)
{
    VarWorld *world = var_world_new(prior, volatility, seed);
    var_world_draw_parameters(world);
    var_world_draw_data(world);
    var_world_observe(world);
    assert_true(var_measure_whitener(world->state));
    var_measure_residuals(world->state);
    var_measure_distances(world->state);
    return world;
}

static double score(const VarWorld *world, double *x, double step)
{
    const double value = *x;
    *x = value + step;
    const double above = var_world_log_density(world, world->state);
    *x = value - step;
    const double below = var_world_log_density(world, world->state);
    *x = value;
    return (above - below) / (2 * step);
}

/* Averages over batches, since some updates are only steps of a Markov chain. */
static void assert_conditional(VarWorld *world, Update *update, double *const *x, int n)
{
    Average moment[MOST][MOST + 1] = {0};
    double center[MOST];
    for (int i = 0; i < BATCH; i++)
        update(world->chain);
    for (int i = 0; i < n; i++)
        center[i] = *x[i];
    for (int batch = 0; batch < BATCHES; batch++) {
        double sum[MOST][MOST + 1] = {0};
        for (int draw = 0; draw < BATCH; draw++) {
            update(world->chain);
            for (int i = 0; i < n; i++) {
                const double s = score(world, x[i], 1e-6);
                for (int j = 0; j <= n; j++)
                    sum[i][j] += j < n ? s * (*x[j] - center[j]) : s;
            }
        }
        for (int i = 0; i < n * (n + 1); i++)
            average_add(&moment[i % n][i / n], sum[i % n][i / n] / BATCH);
    }
    for (int i = 0; i < n * (n + 1); i++)
        assert_average(&moment[i % n][i / n], -(i % n == i / n), "a moment of the score");
    var_world_free(world);
}

static void assert_array(VarWorld *world, Update *update, double *array, int n)
{
    double *x[MOST];
    for (int i = 0; i < n; i++)
        x[i] = &array[i];
    assert_conditional(world, update, x, n);
}

static void draw_coefficients(VarChain *chain)
{
    assert_true(var_draw_coefficients(chain->state, chain->coefficients));
}

static void draw_coefficients_from_afar(VarChain *chain)
{
    for (int i = 0; i < VAR_SERIES * VAR_REGRESSORS; i++)
        chain->state->coefficient[i] = i;
    draw_coefficients(chain);
}

TEST(the_normal_prior_gives_an_exact_joint_draw)
{
    VarWorld *world = drawn_world(VAR_NORMAL, VAR_COMMON, 1);
    assert_array(world, draw_coefficients_from_afar, world->state->coefficient,
                 VAR_SERIES * VAR_REGRESSORS);
}

TEST(minnesota_coefficients_match_their_conditional)
{
    VarWorld *world = drawn_world(VAR_MINNESOTA, VAR_COMMON_STUDENT, 2);
    assert_array(world, draw_coefficients, world->state->coefficient, VAR_SERIES * VAR_REGRESSORS);
}

static void draw_covariance(VarChain *chain)
{
    assert_true(var_draw_covariance(chain->state));
}

TEST(sigma_matches_its_conditional)
{
    VarWorld *world = drawn_world(VAR_MINNESOTA, VAR_COMMON_OUTLIERS, 3);
    double *lower[MOST];
    int n = 0;
    for (int i = 0; i < VAR_SERIES; i++)
        for (int j = 0; j <= i; j++)
            lower[n++] = &world->state->sigma[i * VAR_SERIES + j];
    assert_conditional(world, draw_covariance, lower, n);
}

static void draw_volatility(VarChain *chain)
{
    var_draw_volatility(chain->state);
}

TEST(the_volatility_matches_its_conditional)
{
    VarWorld *world = drawn_world(VAR_MINNESOTA, VAR_COMMON_STUDENT, 4);
    double *x[MOST] = {&world->state->phi, &world->state->sigma2_h};
    for (int t = 0; t < VAR_ROWS; t++)
        x[2 + t] = &world->state->h[t];
    assert_conditional(world, draw_volatility, x, 2 + VAR_ROWS);
}

static void draw_tails(VarChain *chain)
{
    var_draw_tails(chain->state);
}

TEST(student_scales_match_their_conditional)
{
    VarWorld *world = drawn_world(VAR_MINNESOTA, VAR_COMMON_STUDENT, 5);
    assert_array(world, draw_tails, world->state->scale, VAR_ROWS);
}

/* E[o], by the midpoint rule. */
static double expected_outlier(VarWorld *world, int t, double chance)
{
    enum { POINTS = 400 };
    double mass = 0, sum = 0;
    for (int i = 0; i <= POINTS; i++) {
        const double o = world->scale[t] = i < POINTS ? 2 + 8 * (i + 0.5) / POINTS : 1;
        double white[VAR_SERIES], weight = i < POINTS ? chance / POINTS : 1 - chance;
        weight *= exp(var_world_whiten(&world->point, t, white));
        weight *= exp(-small_dot(VAR_SERIES, white, white) / 2);
        mass += weight;
        sum += weight * o;
    }
    return sum / mass;
}

TEST(outliers_match_quadrature)
{
    const double chance = 0.4;
    VarWorld *world = drawn_world(VAR_MINNESOTA, VAR_COMMON_OUTLIERS, 6);
    Average mean[VAR_ROWS] = {0};
    for (int batch = 0; batch < BATCHES; batch++) {
        double sum[VAR_ROWS] = {0};
        for (int draw = 0; draw < 10 * BATCH; draw++) {
            world->state->outlier_probability = chance;
            var_draw_tails(world->state);
            for (int t = 0; t < VAR_ROWS; t++)
                sum[t] += world->state->scale[t] / (10 * BATCH);
        }
        for (int t = 0; t < VAR_ROWS; t++)
            average_add(&mean[t], sum[t]);
    }
    for (int t = 0; t < VAR_ROWS; t++)
        assert_average(&mean[t], expected_outlier(world, t, chance), "an outlier's scale");
    var_world_free(world);
}

/* The log density is quadratic in the cells, so differences give K and rhs exactly. */
static void check_precision(VarVolatility volatility)
{
    VarWorld *world = drawn_world(VAR_MINNESOTA, volatility, 7);
    Precision precision;
    assert_true(var_missing_precision(world->state, world->chain->missing, &precision));
    const int *place = world->model->place;
    double *y = world->state->y;
    for (int a = 0; a < world->model->cells; a++) {
        assert_near(precision.rhs[a], score(world, &y[place[a]], 1), 1e-9, "rhs");
        for (int b = a; b < world->model->cells; b++) {
            const int k = sparse_find(&precision.matrix, a, b);
            y[place[b]] = 1;
            assert_near(k < 0 ? 0 : precision.matrix.data[k],
                        precision.rhs[a] - score(world, &y[place[a]], 1), 1e-9, "K");
            y[place[b]] = 0;
        }
    }
    precision_free(&precision);
    var_world_free(world);
}

TEST(the_missing_cells_precision_matches_the_density)
{
    check_precision(VAR_CONSTANT);
    check_precision(VAR_COMMON_OUTLIERS);
}

/* A wrong gradient would leave the move valid, and only make it slow. */
static void check_latent_gradient(VarVolatility volatility, bool first_is_latent)
{
    VarWorld *world = var_world_new(VAR_MINNESOTA, volatility, 10);
    world->first_is_latent = first_is_latent;
    world->assumed.leapfrogs = 1;
    var_world_draw_parameters(world);
    var_world_draw_data(world);
    var_world_observe(world);
    const Hamiltonian *sampler = var_latent_sampler(world->chain->latent);
    assert_int_equal(sampler->dimension, first_is_latent ? 19 : 10);
    const double step = 1e-5;
    double x[MOST], gradient[MOST], ignored[MOST];
    for (int i = 0; i < sampler->dimension; i++)
        x[i] = 0.3 * random_normal(&world->random);
    sampler->density(x, gradient, sampler->context);
    for (int i = 0; i < sampler->dimension; i++) {
        x[i] += step;
        const double above = sampler->density(x, ignored, sampler->context);
        x[i] -= 2 * step;
        const double below = sampler->density(x, ignored, sampler->context);
        x[i] += step;
        assert_near(gradient[i], (above - below) / (2 * step), 1e-5, "a derivative");
    }
    var_world_free(world);
}

TEST(the_latent_equations_gradient_matches_their_density)
{
    check_latent_gradient(VAR_CONSTANT, false);
    check_latent_gradient(VAR_COMMON_STUDENT, true);
}

TEST(a_long_volatility_path_moves_from_a_poor_start)
{
    enum { LENGTH = 600, DIMENSION = 7, SWEEPS = 50 };
    Random random = random_stream(8, 0);
    double h[LENGTH], squares[LENGTH], moved = 0;
    const CommonVolatility law = {LENGTH, DIMENSION, squares, 0.98, 0.05};
    for (int t = 0; t < LENGTH; t++) {
        h[t] = (t ? law.phi * h[t - 1] : 0) + sqrt(law.sigma2) * random_normal(&random);
        squares[t] = exp(h[t]) * 2 * random_gamma(&random, DIMENSION / 2.0);
    }
    squares[LENGTH / 2] *= 1000;
    const double before_spike = h[LENGTH / 2];
    memset(h, 0, sizeof h);
    for (int sweep = 0; sweep < SWEEPS; sweep++)
        moved += common_volatility_draw(&law, h, &random) / SWEEPS;
    assert_true(moved > 0.8);
    assert_true(h[LENGTH / 2] > before_spike + 3);
}

TEST(residual_variances_pass_over_gaps_and_survive_short_series)
{
    enum { LENGTH = 20000 };
    Random random = random_stream(9, 0);
    double *x = NEW(double, LENGTH);
    for (int t = 4; t < LENGTH; t++)
        x[t] = 50 + 0.5 * x[t - 1] + 0.4 * x[t - 4] + 2 * random_normal(&random);
    for (int t = 0; t < LENGTH; t += 10)
        x[t] = NAN;
    assert_near(residual_variance(x, LENGTH), 4, MOST_ERRORS * 4 * sqrt(4.0 / LENGTH), "s^2");
    free(x);
    assert_near(residual_variance((double[]){NAN, 1, NAN, 3}, 4), 2, 1e-12, "a plain variance");
    assert_near(residual_variance((double[]){7, 7, 7, 7, 7, 7}, 6), 0, 0, "that of a constant");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_normal_prior_gives_an_exact_joint_draw),
        cmocka_unit_test(minnesota_coefficients_match_their_conditional),
        cmocka_unit_test(sigma_matches_its_conditional),
        cmocka_unit_test(the_volatility_matches_its_conditional),
        cmocka_unit_test(student_scales_match_their_conditional),
        cmocka_unit_test(outliers_match_quadrature),
        cmocka_unit_test(the_missing_cells_precision_matches_the_density),
        cmocka_unit_test(the_latent_equations_gradient_matches_their_density),
        cmocka_unit_test(a_long_volatility_path_moves_from_a_poor_start),
        cmocka_unit_test(residual_variances_pass_over_gaps_and_survive_short_series),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
