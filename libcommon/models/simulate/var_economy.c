#include "models/simulate/var_economy.h"

#include "gauss/small.h"
#include "stats/wishart.h"

#include <lapacke.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_TRIES = 50, RUN_IN = 500 };

static const double VOLATILITY_PERSISTENCE = 0.98;

static void draw_coefficients(VarEconomy *economy, Random *random)
{
    const int n = economy->series;
    double *next = economy->coefficient;
    for (int i = 0; i < n; i++) {
        for (int j = 0; j < n; j++)
            *next++ = i == j ? 0.5 * random_uniform(random) : 0.4 * random_uniform(random) - 0.2;
        for (int lag = 2; lag <= economy->lags; lag++)
            for (int j = 0; j < n; j++)
                *next++ = 0.05 / lag * random_normal(random);
    }
}

/* Whether the companion matrix has every eigenvalue inside the unit circle. */
static bool is_stationary(const VarEconomy *economy)
{
    const int n = economy->series, m = n * economy->lags;
    double *companion = NEW(double, (m + 2) * m), *real = companion + m * m, *imaginary = real + m;
    memcpy(companion, economy->coefficient, (size_t)n * m * sizeof *companion);
    for (int i = n; i < m; i++)
        companion[i * m + i - n] = 1;
    bool stationary = LAPACKE_dgeev(LAPACK_COL_MAJOR, 'N', 'N', m, companion, m, real, imaginary,
                                    NULL, 1, NULL, 1) == 0;
    for (int i = 0; i < m; i++)
        stationary = stationary && hypot(real[i], imaginary[i]) < 1;
    free(companion);
    return stationary;
}

/* Sets Sigma, and returns its Cholesky factor. */
static const double *draw_covariance(VarEconomy *economy, Random *random, Arena *arena)
{
    const int n = economy->series;
    double *factor = ARENA_NEW(arena, double, 2 * n * n);
    for (int i = 0; i < n * n; i++)
        economy->sigma[i] = 0.03 + (i / n == i % n ? 0.07 : 0);
    (void)inverse_wishart_draw(n, n + 10, economy->sigma, factor, random);
    memcpy(factor, economy->sigma, (size_t)n * n * sizeof *factor);
    (void)small_factor(n, factor);
    return factor;
}

/* Starts from 0 long enough before the sample to forget it. */
static void draw_path(VarEconomy *economy, const double *factor, Random *random, Arena *arena)
{
    const int n = economy->series, lags = economy->lags, start = lags + RUN_IN;
    double *y = ARENA_NEW(arena, double, (start + economy->periods) * n);
    double *h = ARENA_NEW(arena, double, start + economy->periods);
    double *shock = ARENA_NEW(arena, double, n);
    for (int t = lags; t < start + economy->periods; t++) {
        h[t] = VOLATILITY_PERSISTENCE * h[t - 1] + economy->volatility * random_normal(random);
        for (int i = 0; i < n; i++) {
            shock[i] = exp(h[t] / 2) * random_normal(random);
            double sum = economy->intercept[i] + small_dot(i + 1, factor + i * n, shock);
            for (int l = 0; l < lags; l++)
                sum += small_dot(n, economy->coefficient + (i * lags + l) * n, y + (t - l - 1) * n);
            y[t * n + i] = sum;
        }
    }
    economy->y = y + start * n;
    economy->h = h + start;
}

bool var_economy_draw(VarEconomy *economy, Random *random, Arena *arena, Error *error)
{
    const int n = economy->series;
    economy->coefficient = ARENA_NEW(arena, double, n * economy->lags * n);
    economy->intercept = ARENA_NEW(arena, double, n);
    economy->sigma = ARENA_NEW(arena, double, n *n);
    for (int i = 0; i < n; i++)
        economy->intercept[i] = 0.01;
    for (int attempt = 0; attempt < MOST_TRIES; attempt++) {
        draw_coefficients(economy, random);
        if (is_stationary(economy)) {
            draw_path(economy, draw_covariance(economy, random, arena), random, arena);
            return true;
        }
    }
    return FAIL(error, "this design gives no stationary VAR of %d series; ask for fewer", n);
}
