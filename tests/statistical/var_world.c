#include "statistical/var_world.h"

#include "gauss/small.h"
#include "models/chains/settings.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { N = VAR_SERIES, K = VAR_REGRESSORS, SUMS = 4, SUM_LENGTH = 5 };

static const double NOISE[N] = {0.5, 1, 2};
static const double WEIGHTS[SUM_LENGTH] = {1.0 / 3, 2.0 / 3, 1, 2.0 / 3, 1.0 / 3};
static const double SUM_VARIANCE[SUMS] = {0, 0, 0.5, 0};

static bool is_missing(const VarWorld *world, int t, int i)
{
    if (world->first_is_latent && i == 0)
        return t % 3 != 0;
    return i == 2 || (i == 1 && (t == 0 || t == 6 || t == 7)) || (i == 0 && t == VAR_PERIODS - 1);
}

static bool is_common(const VarSpec *spec)
{
    return spec->volatility == VAR_COMMON || spec->volatility >= VAR_COMMON_STUDENT;
}

static bool is_student(const VarSpec *spec)
{
    return spec->volatility == VAR_STUDENT || spec->volatility == VAR_COMMON_STUDENT;
}

VarWorld *var_world_new(VarPrior prior, VarVolatility volatility, uint64_t seed)
{
    chains_claim_threads(&(ChainSettings){.chains = 1});
    VarWorld *world = NEW(VarWorld, 1);
    world->prior = world->assumed = (VarSpec){
        .lags = VAR_LAGS,
        .prior = prior,
        .volatility = volatility,
        .degrees = 6,
        .normal_variance = 0.04,
        .own_lags = 0.1,
        .other_lags = 0.02,
        .intercept_variance = 0.3,
        .sigma_degrees = 9,
        .sigma_scale = 4,
        .initial_variance = 2,
        .phi_mean = 0.5,
        .phi_variance = 0.04,
        .sigma2_shape = 6,
        .sigma2_scale = 1.5,
        .outlier_a = 2,
        .outlier_b = 10,
    };
    world->random = random_stream(seed, 0);
    world->point = (VarState){.random = random_stream(seed, 1),
                              .y = world->y,
                              .coefficient = world->coefficient,
                              .sigma = world->sigma,
                              .h = world->h,
                              .scale = world->scale};
    return world;
}

void var_world_free(VarWorld *world)
{
    var_chain_free(world->chain);
    var_model_free(world->model);
    free(world);
}

static double prior_variance(const VarSpec *spec, int i, int regressor)
{
    const int j = regressor % N, lag = 1 + regressor / N;
    if (spec->prior == VAR_NORMAL)
        return spec->normal_variance;
    if (lag > VAR_LAGS)
        return spec->intercept_variance * NOISE[i];
    return (i == j ? spec->own_lags : spec->other_lags * NOISE[i] / NOISE[j]) / (lag * lag);
}

/* The inverse of a sum of outer products. */
static void draw_sigma(VarWorld *world)
{
    double sum[N * N] = {0}, x[N];
    for (int d = 0; d < (int)world->prior.sigma_degrees; d++) {
        for (int i = 0; i < N; i++)
            x[i] = random_normal(&world->random) / sqrt(world->prior.sigma_scale);
        for (int i = 0; i < N * N; i++)
            sum[i] += x[i / N] * x[i % N];
    }
    small_factor(N, sum);
    for (int i = 0; i < N; i++) {
        double *line = world->sigma + i * N;
        for (int j = 0; j < N; j++)
            line[j] = i == j;
        small_solve(N, sum, line);
        small_solve_transposed(N, sum, line);
    }
}

static void draw_volatility(VarWorld *world)
{
    const VarSpec *spec = &world->prior;
    VarState *point = &world->point;
    Random *random = &world->random;
    do
        point->phi = spec->phi_mean + sqrt(spec->phi_variance) * random_normal(random);
    while (fabs(point->phi) >= 1);
    point->sigma2_h = spec->sigma2_scale / random_gamma(random, spec->sigma2_shape);
    for (int t = 0; is_common(spec) && t < VAR_ROWS; t++) {
        const double shock = sqrt(point->sigma2_h) * random_normal(random);
        point->h[t] =
            t ? point->phi * point->h[t - 1] + shock : shock / sqrt(1 - point->phi * point->phi);
    }
}

static void draw_scales(VarWorld *world)
{
    const VarSpec *spec = &world->prior;
    Random *random = &world->random;
    const bool outliers =
        spec->volatility == VAR_OUTLIERS || spec->volatility == VAR_COMMON_OUTLIERS;
    const double a = random_gamma(random, spec->outlier_a);
    world->point.outlier_probability = a / (a + random_gamma(random, spec->outlier_b));
    for (int t = 0; t < VAR_ROWS; t++) {
        world->scale[t] = 1;
        if (is_student(spec))
            world->scale[t] = sqrt(spec->degrees / 2 / random_gamma(random, spec->degrees / 2));
        if (outliers && random_uniform(random) < world->point.outlier_probability)
            world->scale[t] = 2 + 8 * random_uniform(random);
    }
}

void var_world_draw_parameters(VarWorld *world)
{
    for (int i = 0; i < N * K; i++)
        world->coefficient[i] =
            sqrt(prior_variance(&world->prior, i / K, i % K)) * random_normal(&world->random);
    draw_sigma(world);
    draw_volatility(world);
    draw_scales(world);
}

static double predict(const VarState *point, int t, int i)
{
    double sum = point->coefficient[i * K + K - 1];
    for (int lag = 1; lag <= VAR_LAGS; lag++)
        sum += small_dot(N, point->coefficient + i * K + (lag - 1) * N,
                         point->y + (t + VAR_LAGS - lag) * N);
    return sum;
}

static void factor_row_covariance(const VarState *point, int t, double *factor)
{
    for (int i = 0; i < N * N; i++)
        factor[i] = point->sigma[i] * exp(point->h[t]) * point->scale[t] * point->scale[t];
    small_factor(N, factor);
}

void var_world_draw_data(VarWorld *world)
{
    for (int i = 0; i < VAR_LAGS * N; i++)
        world->y[i] = is_missing(world, i / N, i % N)
                          ? sqrt(world->prior.initial_variance) * random_normal(&world->random)
                          : 1 - 0.4 * i;
    for (int t = 0; t < VAR_ROWS; t++) {
        double factor[N * N], shock[N];
        factor_row_covariance(&world->point, t, factor);
        for (int i = 0; i < N; i++) {
            shock[i] = random_normal(&world->random);
            world->y[(t + VAR_LAGS) * N + i] =
                predict(&world->point, t, i) + small_dot(i + 1, factor + i * N, shock);
        }
    }
}

/* The last series' cells come last, one for each period. */
static Constraints publish(VarWorld *world, int cells)
{
    Constraints sums = {.z = NEW(double, SUMS), .variance = NEW(double, SUMS)};
    Triplets entries = {0};
    for (int row = 0; row < SUMS; row++) {
        sums.variance[row] = SUM_VARIANCE[row];
        sums.z[row] = sqrt(SUM_VARIANCE[row]) * random_normal(&world->random);
        for (int k = 0; k < SUM_LENGTH; k++) {
            const int t = 3 * row + k;
            triplets_add(&entries, row, cells - VAR_PERIODS + t, WEIGHTS[k]);
            sums.z[row] += WEIGHTS[k] * world->y[t * N + N - 1];
        }
    }
    sums.rows = triplets_compress(&entries, SUMS, cells);
    return sums;
}

static void copy_position(VarState *to, const VarState *from)
{
    memcpy(to->y, from->y, sizeof(double[VAR_PERIODS][N]));
    memcpy(to->coefficient, from->coefficient, sizeof(double[N][K]));
    memcpy(to->sigma, from->sigma, sizeof(double[N][N]));
    memcpy(to->h, from->h, sizeof(double[VAR_ROWS]));
    memcpy(to->scale, from->scale, sizeof(double[VAR_ROWS]));
    to->random = from->random;
    to->phi = from->phi;
    to->sigma2_h = from->sigma2_h;
    to->outlier_probability = from->outlier_probability;
}

void var_world_observe(VarWorld *world)
{
    var_chain_free(world->chain);
    var_model_free(world->model);
    int cells = 0;
    for (int i = 0; i < VAR_PERIODS * N; i++) {
        world->seen[i] = is_missing(world, i / N, i % N) ? NAN : world->y[i];
        cells += is_missing(world, i / N, i % N);
    }
    Constraints sums = publish(world, cells);
    world->model =
        var_model_new(&world->assumed, &(VarData){VAR_PERIODS, N, world->seen, &sums, NOISE});
    constraints_free(&sums);
    Error error;
    world->chain = var_chain_new(world->model, world->point.random, &error);
    if (!world->chain)
        abort();
    world->state = world->chain->state;
    copy_position(world->state, &world->point);
}

void var_world_follow(VarWorld *world)
{
    copy_position(&world->point, world->state);
}

double var_world_whiten(const VarState *point, int t, double *white)
{
    double factor[N * N], determinant = 1;
    factor_row_covariance(point, t, factor);
    for (int i = 0; i < N; i++) {
        white[i] = point->y[(t + VAR_LAGS) * N + i] - predict(point, t, i);
        determinant /= factor[i * N + i];
    }
    small_solve(N, factor, white);
    return log(determinant);
}

static double sigma_log_prior(const VarSpec *spec, const double *sigma)
{
    double factor[N * N], sum = 0;
    memcpy(factor, sigma, sizeof factor);
    small_factor(N, factor);
    for (int i = 0; i < N; i++) {
        double unit[N] = {0};
        unit[i] = 1;
        small_solve(N, factor, unit);
        sum -= (spec->sigma_degrees + N + 1) * log(factor[i * N + i]) +
               spec->sigma_scale * small_dot(N, unit, unit) / 2;
    }
    return sum;
}

static double volatility_log_prior(const VarSpec *spec, const VarState *point)
{
    const double phi = point->phi, variance = point->sigma2_h;
    double sum = -pow(phi - spec->phi_mean, 2) / (2 * spec->phi_variance) + log(1 - phi * phi) / 2 -
                 (spec->sigma2_shape + 1 + VAR_ROWS / 2.0) * log(variance) -
                 spec->sigma2_scale / variance;
    for (int t = 0; t < VAR_ROWS; t++)
        sum -= (t ? pow(point->h[t] - phi * point->h[t - 1], 2)
                  : (1 - phi * phi) * pow(point->h[0], 2)) /
               (2 * variance);
    return sum;
}

double var_world_log_density(const VarWorld *world, const VarState *point)
{
    const VarSpec *spec = &world->prior;
    double sum = sigma_log_prior(spec, point->sigma) + volatility_log_prior(spec, point);
    for (int i = 0; i < N * K; i++)
        sum -= pow(point->coefficient[i], 2) / (2 * prior_variance(spec, i / K, i % K));
    for (int i = 0; i < VAR_LAGS * N; i++)
        sum -= pow(point->y[i], 2) / (2 * spec->initial_variance);
    for (int t = 0; t < VAR_ROWS; t++) {
        double white[N];
        sum += var_world_whiten(point, t, white);
        sum -= small_dot(N, white, white) / 2;
        if (is_student(spec))
            sum -= (spec->degrees + 1) * log(point->scale[t]) +
                   spec->degrees / (2 * pow(point->scale[t], 2));
    }
    return sum;
}
