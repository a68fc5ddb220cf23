/*
 * The coefficients B (series x regressors) given all else. Their joint precision,
 * Sigma^-1 (x) X'WX plus the prior's, is too large to factor in every sweep, so B is updated along
 * one combination r of the equations at a time: B += r d', with d drawn from its conditional.
 *
 * Unit vectors for r would give the corrected equation-by-equation algorithm of Carriero, Chan,
 * Clark and Marcellino (2022), which is slow to mix when errors are correlated. Here the r are
 * orthogonal under both Sigma^-1 and the prior's scales of the equations. The likelihood then
 * leaves the combinations independent, and so does any prior but for Minnesota's own lags.
 */
#include "models/var/blocks.h"

#include "gauss/block_band.h"

#include <cblas.h>
#include <lapacke.h>
#include <math.h>
#include <string.h>

struct VarCoefficientWork {
    double *design;      /* [row][regressor + series] X and Y, times the root of the weight */
    double *moments;     /* its cross products, in the lower triangle */
    double *gradient;    /* [series][regressor] (Y - X B')' W X */
    double *direction;   /* [combination][series] r */
    double *dual;        /* [combination][series] Sigma^-1 r */
    Block *shared;       /* X'WX in the layout of the next, padded with the identity */
    BlockBand precision; /* of d: a full band, for its kernel is faster than LAPACK's */
    double *step;        /* [regressor] d, padded likewise */
    double *diagonal;    /* [regressor] what the prior adds to its precision */
    float *noise;
    double *eigen; /* [4 series] eigenvalues, then LAPACK's workspace */
};

VarCoefficientWork *var_coefficient_work_new(const VarModel *model, Arena *arena)
{
    const size_t n = model->series, k = model->regressors;
    VarCoefficientWork *work = ARENA_NEW(arena, VarCoefficientWork, 1);
    work->design = ARENA_NEW(arena, double, model->rows *(k + n));
    work->moments = ARENA_NEW(arena, double, (k + n) * (k + n));
    work->gradient = ARENA_NEW(arena, double, n *k);
    work->direction = ARENA_NEW(arena, double, n *n);
    work->dual = ARENA_NEW(arena, double, n *n);
    const size_t blocks = (k + BLOCK - 1) / BLOCK;
    work->shared = ARENA_NEW(arena, Block, blocks * blocks);
    work->precision = (BlockBand){.rows = (int)blocks,
                                  .depth = (int)blocks - 1,
                                  .blocks = ARENA_NEW(arena, Block, blocks * blocks)};
    work->step = ARENA_NEW(arena, double, blocks *BLOCK);
    work->diagonal = ARENA_NEW(arena, double, k);
    work->noise = ARENA_NEW(arena, float, blocks *BLOCK);
    work->eigen = ARENA_NEW(arena, double, 4 * n);
    return work;
}

static void measure_moments(const VarState *state, VarCoefficientWork *work)
{
    const VarModel *model = state->model;
    const int n = model->series, k = model->regressors, width = k + n;
    for (int t = 0; t < model->rows; t++) {
        const double root = sqrt(state->weight[t]), *now = state->y + (t + model->lags) * n;
        double *row = work->design + (size_t)t * width;
        for (int lag = 1; lag <= model->lags; lag++)
            for (int i = 0; i < n; i++)
                *row++ = root * now[i - lag * n];
        *row++ = root;
        for (int i = 0; i < n; i++)
            *row++ = root * now[i];
    }
    cblas_dsyrk(CblasRowMajor, CblasLower, CblasTrans, width, model->rows, 1, work->design, width,
                0, work->moments, width);
    for (int i = 0; i < n; i++)
        memcpy(work->gradient + i * k, work->moments + (k + i) * width, k * sizeof(double));
    cblas_dsymm(CblasRowMajor, CblasRight, CblasLower, n, k, -1, work->moments, width,
                state->coefficient, k, 1, work->gradient, k);
}

/* r = S u sqrt(lambda) for each eigenvector u of S^-1 Sigma S^-1, so that r' Sigma^-1 r = 1. */
static bool find_directions(const VarState *state, VarCoefficientWork *work)
{
    const int n = state->model->series;
    const double *scale = state->model->equation_scale;
    double *vectors = work->direction, *values = work->eigen;
    for (int i = 0; i < n * n; i++)
        vectors[i] = state->sigma[i] / (scale[i / n] * scale[i % n]);
    if (LAPACKE_dsyev_work(LAPACK_COL_MAJOR, 'V', 'L', n, vectors, n, values, values + n, 3 * n) ||
        !(values[0] > 0))
        return false;
    for (int i = 0; i < n * n; i++) {
        const double stretch = scale[i % n] * sqrt(values[i / n]);
        work->dual[i] = vectors[i] / stretch;
        vectors[i] *= stretch;
    }
    return true;
}

static void share_moments(const VarModel *model, VarCoefficientWork *work)
{
    const int k = model->regressors, width = k + model->series;
    BlockBand shared = work->precision;
    shared.blocks = work->shared;
    for (int i = 0; i < k; i++)
        for (int j = 0; j <= i; j++)
            *block_band_at(&shared, i, j) = work->moments[i * width + j];
    for (int i = k; i < shared.rows * BLOCK; i++)
        *block_band_at(&shared, i, i) = 1;
}

/* The precision of d, and the gradient of its log density at 0. */
static void condition_step(const VarState *state, VarCoefficientWork *work, int combination)
{
    const VarModel *model = state->model;
    const int n = model->series, k = model->regressors;
    const double *r = work->direction + combination * n, *dual = work->dual + combination * n;
    double *step = work->step, *diagonal = work->diagonal;
    memset(step, 0, k * sizeof *step);
    memset(diagonal, 0, k * sizeof *diagonal);
    for (int i = 0; i < n; i++) {
        const double *prior = model->prior_precision + i * k, *b = state->coefficient + i * k;
        const double *gradient = work->gradient + i * k, share = r[i], reach = dual[i];
#pragma omp simd
        for (int j = 0; j < k; j++) {
            step[j] += reach * gradient[j] - share * prior[j] * b[j];
            diagonal[j] += share * share * prior[j];
        }
    }
    for (int row = 0; row < work->precision.rows; row++)
        memcpy(block_band_block(&work->precision, row, 0),
               work->shared + row * work->precision.rows, (row + 1) * sizeof(Block));
    for (int j = 0; j < k; j++)
        *block_band_at(&work->precision, j, j) += diagonal[j];
}

static bool draw_step(VarState *state, VarCoefficientWork *work)
{
    const Isa isa = isa_best();
    if (!(KERNEL_FOR(isa, block_band_factor)(&work->precision) > 0))
        return false;
    for (int j = 0; j < state->model->regressors; j++)
        work->noise[j] = (float)random_normal(&state->random);
    KERNEL_FOR(isa, block_band_draw)(&work->precision, work->noise, work->step);
    return true;
}

bool var_draw_coefficients(VarState *state, VarCoefficientWork *work)
{
    const int n = state->model->series, k = state->model->regressors;
    var_measure_weights(state);
    measure_moments(state, work);
    share_moments(state->model, work);
    if (!find_directions(state, work))
        return false;
    /* A step leaves the likelihood's gradient along the other combinations as it was. */
    for (int combination = 0; combination < n; combination++) {
        condition_step(state, work, combination);
        if (!draw_step(state, work))
            return false;
        for (int i = 0; i < n; i++)
            cblas_daxpy(k, work->direction[combination * n + i], work->step, 1,
                        state->coefficient + i * k, 1);
    }
    return true;
}
