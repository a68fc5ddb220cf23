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

#include <cblas.h>
#include <lapacke.h>
#include <math.h>
#include <string.h>

struct VarCoefficientWork {
    double *design;    /* [row][regressor + series] X and Y, times the root of the weight */
    double *moments;   /* its cross products, in the lower triangle */
    double *gradient;  /* [series][regressor] (Y - X B')' W X */
    double *direction; /* [combination][series] r */
    double *dual;      /* [combination][series] Sigma^-1 r */
    double *precision; /* [regressor][regressor] of d */
    double *step;      /* [regressor] d */
    double *eigen;     /* [4 series] eigenvalues, then LAPACK's workspace */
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
    work->precision = ARENA_NEW(arena, double, k *k);
    work->step = ARENA_NEW(arena, double, k);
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

/* The precision of d, and the gradient of its log density at 0. */
static void condition_step(const VarState *state, VarCoefficientWork *work, int combination)
{
    const VarModel *model = state->model;
    const int n = model->series, k = model->regressors;
    const double *r = work->direction + combination * n, *dual = work->dual + combination * n;
    for (int j = 0; j < k; j++) {
        double *line = work->precision + j * k, slope = 0, curvature = 0;
        memcpy(line, work->moments + j * (k + n), (j + 1) * sizeof *line);
        for (int i = 0; i < n; i++) {
            const double pull = r[i] * model->prior_precision[i * k + j];
            slope += dual[i] * work->gradient[i * k + j] - pull * state->coefficient[i * k + j];
            curvature += pull * r[i];
        }
        line[j] += curvature;
        work->step[j] = slope;
    }
}

/* As small_draw, at a size where LAPACK is faster. */
static bool draw_step(int k, double *precision, double *x, Random *random)
{
    if (LAPACKE_dpotrf_work(LAPACK_COL_MAJOR, 'U', k, precision, k))
        return false;
    cblas_dtrsv(CblasRowMajor, CblasLower, CblasNoTrans, CblasNonUnit, k, precision, k, x, 1);
    for (int j = 0; j < k; j++)
        x[j] += random_normal(random);
    cblas_dtrsv(CblasRowMajor, CblasLower, CblasTrans, CblasNonUnit, k, precision, k, x, 1);
    return true;
}

bool var_draw_coefficients(VarState *state)
{
    VarCoefficientWork *work = state->coefficient_work;
    const int n = state->model->series, k = state->model->regressors;
    var_measure_weights(state);
    measure_moments(state, work);
    if (!find_directions(state, work))
        return false;
    /* A step leaves the likelihood's gradient along the other combinations as it was. */
    for (int combination = 0; combination < n; combination++) {
        condition_step(state, work, combination);
        if (!draw_step(k, work->precision, work->step, &state->random))
            return false;
        for (int i = 0; i < n; i++)
            cblas_daxpy(k, work->direction[combination * n + i], work->step, 1,
                        state->coefficient + i * k, 1);
    }
    return true;
}
