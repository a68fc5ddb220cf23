/*
 * With x_t a grid's row, the errors and factors are e_t = B x_t, where B subtracts A f_t from the
 * series. Each process has a banded precision Q over time, so the grid's precision is B' Q B.
 */
#include "models/news/smoother.h"

#include "gauss/cholesky.h"

#include <cblas.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

struct Smoother {
    int months, series, factors, processes, lags;
    size_t cells;
    int unknowns;
    int *unknown;     /* a grid: the cell's place among the unknowns, or -1 */
    double *exposure; /* [process][factor] B's columns for the factors */
    double *band;     /* [distance] grids: Q(t, t - distance) */
    Triplets entries; /* of K, the unknowns' part of B' Q B, until its pattern is known */
    Sparse precision;
    Cholesky *cholesky;
    double *errors, *work; /* grids */
    double *vector;        /* [unknown] */
    Arena arena;
};

Smoother *smoother_new(const Parameters *sizes, const double *grid)
{
    Smoother *s = NEW(Smoother, 1);
    *s = (Smoother){.months = sizes->months,
                    .series = sizes->series,
                    .factors = sizes->factors,
                    .processes = sizes->processes,
                    .lags = sizes->lags,
                    .cells = parameters_grid_length(sizes)};
    s->unknown = ARENA_NEW(&s->arena, int, s->cells);
    for (size_t cell = 0; cell < s->cells; cell++)
        s->unknown[cell] = isnan(grid[cell]) ? s->unknowns++ : -1;
    s->exposure = ARENA_NEW(&s->arena, double, s->processes * s->factors);
    s->band = ARENA_NEW(&s->arena, double, (s->lags + 1) * s->cells);
    s->errors = ARENA_NEW(&s->arena, double, s->cells);
    s->work = ARENA_NEW(&s->arena, double, s->cells);
    s->vector = ARENA_NEW(&s->arena, double, s->unknowns);
    return s;
}

void smoother_free(Smoother *smoother)
{
    if (!smoother)
        return;
    cholesky_free(smoother->cholesky);
    sparse_free(&smoother->precision);
    arena_free(&smoother->arena);
    free(smoother);
}

static void set_exposure(Smoother *s, const Parameters *parameters)
{
    for (int i = 0; i < s->series * s->factors; i++)
        s->exposure[i] = -parameters->loading[i];
    for (int j = 0; j < s->factors; j++)
        s->exposure[(s->series + j) * s->factors + j] = 1;
}

/* Of e(t - lag) in the innovation at t. */
static double coefficient(const Parameters *parameters, int process, int lag)
{
    return lag == 0 ? 1 : -parameters->ar[process * parameters->lags + lag - 1];
}

static double *band_row(const Smoother *s, int distance, int t)
{
    return s->band + distance * s->cells + (size_t)t * s->processes;
}

static void set_band(Smoother *s, const Parameters *parameters)
{
    memset(s->band, 0, (s->lags + 1) * s->cells * sizeof *s->band);
    for (int t = 0; t < s->months; t++)
        for (int near = 0; near <= s->lags; near++)
            for (int far = near; far <= s->lags && far <= t; far++) {
                const double *precision = parameters->precision + (size_t)t * s->processes;
                double *row = band_row(s, far - near, t - near);
                for (int i = 0; i < s->processes; i++)
                    row[i] += precision[i] * coefficient(parameters, i, near) *
                              coefficient(parameters, i, far);
            }
}

static int unknown_at(const Smoother *s, int t, int process)
{
    return s->unknown[(size_t)t * s->processes + process];
}

static void set_entry(Smoother *s, int a, int b, double value)
{
    if (s->precision.data)
        s->precision.data[sparse_find(&s->precision, a < b ? a : b, a < b ? b : a)] = value;
    else
        triplets_add_symmetric(&s->entries, a, b, value);
}

/* The block of f(t) and f(t - distance) is the sum over processes of Q times an outer product. */
static void set_factor_blocks(Smoother *s, int distance, const double *outer, double *blocks)
{
    const int k = s->factors;
    cblas_dgemm(CblasRowMajor, CblasNoTrans, CblasNoTrans, s->months, k * k, s->processes, 1,
                band_row(s, distance, 0), s->processes, outer, k * k, 0, blocks, k * k);
    for (int t = distance; t < s->months; t++)
        for (int j = 0; j < k; j++)
            for (int l = 0; l < (distance ? k : j + 1); l++)
                set_entry(s, unknown_at(s, t, s->series + j),
                          unknown_at(s, t - distance, s->series + l),
                          blocks[((size_t)t * k + j) * k + l]);
}

static void set_factor_entries(Smoother *s)
{
    const int k = s->factors;
    double *outer = NEW(double, s->processes *k *k), *blocks = NEW(double, s->months *k *k);
    for (int i = 0; i < s->processes; i++)
        for (int j = 0; j < k * k; j++)
            outer[i * k * k + j] = s->exposure[i * k + j / k] * s->exposure[i * k + j % k];
    for (int distance = 0; distance <= s->lags; distance++)
        set_factor_blocks(s, distance, outer, blocks);
    free(blocks);
    free(outer);
}

/* A missing value is tied to the factors, and to its series' other gaps, within the lags. */
static void set_missing_entries(Smoother *s, int t, int series)
{
    const int own = unknown_at(s, t, series);
    for (int month = t > s->lags ? t - s->lags : 0; month <= t + s->lags && month < s->months;
         month++) {
        const double q = band_row(s, abs(t - month), month > t ? month : t)[series];
        if (month <= t && unknown_at(s, month, series) >= 0)
            set_entry(s, own, unknown_at(s, month, series), q);
        for (int j = 0; j < s->factors; j++)
            set_entry(s, own, unknown_at(s, month, s->series + j),
                      q * s->exposure[series * s->factors + j]);
    }
}

bool smoother_update(Smoother *smoother, const Parameters *parameters, Error *error)
{
    set_exposure(smoother, parameters);
    set_band(smoother, parameters);
    set_factor_entries(smoother);
    for (int t = 0; t < smoother->months; t++)
        for (int i = 0; i < smoother->series; i++)
            if (unknown_at(smoother, t, i) >= 0)
                set_missing_entries(smoother, t, i);
    if (!smoother->precision.data) {
        smoother->precision =
            triplets_compress(&smoother->entries, smoother->unknowns, smoother->unknowns);
        smoother->cholesky = cholesky_analyse(&smoother->precision, error);
    }
    int bad_line;
    return smoother->cholesky &&
           (cholesky_factor(smoother->cholesky, smoother->precision.data, &bad_line) ||
            FAIL(error, "its mean parameters and volatilities give a precision that is not "
                        "positive definite; check that the run converged"));
}

/* product = B' Q B x */
static void multiply(Smoother *s, const double *x, double *product)
{
    const int n = s->series, k = s->factors, width = s->processes;
    double *e = memcpy(s->errors, x, s->cells * sizeof *x);
    cblas_dgemm(CblasRowMajor, CblasNoTrans, CblasTrans, s->months, n, k, 1, x + n, width,
                s->exposure, k, 1, e, width);
#pragma omp simd
    for (size_t cell = 0; cell < s->cells; cell++)
        product[cell] = s->band[cell] * e[cell];
    for (int distance = 1; distance <= s->lags; distance++) {
        const double *band = band_row(s, distance, 0);
        const size_t shift = (size_t)distance * width;
#pragma omp simd
        for (size_t cell = shift; cell < s->cells; cell++)
            product[cell] += band[cell] * e[cell - shift];
#pragma omp simd
        for (size_t cell = shift; cell < s->cells; cell++)
            product[cell - shift] += band[cell] * e[cell];
    }
    cblas_dgemm(CblasRowMajor, CblasNoTrans, CblasNoTrans, s->months, k, n, 1, product, width,
                s->exposure, k, 1, product + n, width);
}

void smoother_fill(Smoother *smoother, const double *grid, double *filled)
{
    const int *unknown = smoother->unknown;
    for (size_t cell = 0; cell < smoother->cells; cell++)
        filled[cell] = unknown[cell] < 0 ? grid[cell] : 0;
    multiply(smoother, filled, smoother->work);
    for (size_t cell = 0; cell < smoother->cells; cell++)
        if (unknown[cell] >= 0)
            smoother->vector[unknown[cell]] = -smoother->work[cell];
    cholesky_solve(smoother->cholesky, smoother->vector);
    for (size_t cell = 0; cell < smoother->cells; cell++)
        if (unknown[cell] >= 0)
            filled[cell] = smoother->vector[unknown[cell]];
}

void smoother_weights(Smoother *smoother, size_t cell, double *weights)
{
    const int *unknown = smoother->unknown;
    if (unknown[cell] < 0) {
        memset(weights, 0, smoother->cells * sizeof *weights);
        weights[cell] = 1;
        return;
    }
    memset(smoother->vector, 0, smoother->unknowns * sizeof *smoother->vector);
    smoother->vector[unknown[cell]] = -1;
    cholesky_solve(smoother->cholesky, smoother->vector);
    for (size_t other = 0; other < smoother->cells; other++)
        smoother->work[other] = unknown[other] < 0 ? 0 : smoother->vector[unknown[other]];
    multiply(smoother, smoother->work, weights);
    for (size_t other = 0; other < smoother->cells; other++)
        if (unknown[other] >= 0)
            weights[other] = 0;
}
