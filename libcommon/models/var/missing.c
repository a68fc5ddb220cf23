/*
 * The missing cells given all else (the paper's section 2.1, example 2). Row t's error is a filter
 * [-B_p ... -B_1, I] applied to the window y_t-p ... y_t, which is contiguous in y. So K is the sum
 * of one matrix, filter' Sigma^-1 filter, slid along the diagonal and weighted by each row.
 */
#include "models/var/blocks.h"

#include <cblas.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

struct VarMissingWork {
    Precision precision;
    Gaussian *gaussian;
    int window;       /* its length: (lags + 1) series */
    int *first_cell;  /* [period + 1] */
    double *filter;   /* [window][series] whitened; OpenBLAS would allocate for the transpose */
    double *gram;     /* [window][window] its Gram matrix, in the upper triangle */
    double *steady;   /* [series][window] a cell's column of K, if all its rows have weight 1 */
    double *gradient; /* [period][series] of the log density, with the cells at 0 */
    double *draw;
    Arena arena;
};

/* A cell is linked to all that follow it, up to the end of the period `lags` later. */
static int end_of_links(const VarModel *model, const int *first_cell, int cell)
{
    const int end = model->place[cell] / model->series + model->lags + 1;
    return first_cell[end < model->periods ? end : model->periods];
}

static double count_links(const VarModel *model, const int *first_cell)
{
    double links = 0;
    for (int cell = 0; cell < model->cells; cell++)
        links += end_of_links(model, first_cell, cell) - cell;
    return links;
}

static bool analyse(const VarModel *model, VarMissingWork *work, Error *error)
{
    static const double MOST_LINKS = 1e8;
    for (int cell = 0; cell < model->cells; cell++)
        work->first_cell[model->place[cell] / model->series + 1]++;
    for (int t = 0; t < model->periods; t++)
        work->first_cell[t + 1] += work->first_cell[t];
    const double links = count_links(model, work->first_cell);
    if (links > MOST_LINKS)
        return FAIL(error,
                    "the precision of %d missing cells is too large for memory; use fewer lags, "
                    "series or periods",
                    model->cells);

    Sparse *matrix = &work->precision.matrix;
    *matrix = sparse_new(model->cells, model->cells, (int)links);
    for (int cell = 0, k = 0; cell < model->cells; cell++) {
        for (int other = cell; other < end_of_links(model, work->first_cell, cell); other++)
            matrix->indices[k++] = other;
        matrix->indptr[cell + 1] = k;
    }
    work->gaussian = gaussian_analyse(matrix, &model->constraints, error);
    return work->gaussian != NULL;
}

VarMissingWork *var_missing_work_new(const VarModel *model, Error *error)
{
    const size_t n = model->series, window = (model->lags + 1) * n;
    VarMissingWork *work = NEW(VarMissingWork, 1);
    work->window = (int)window;
    work->precision.rhs = NEW(double, model->cells);
    work->first_cell = ARENA_NEW(&work->arena, int, model->periods + 1);
    work->filter = ARENA_NEW(&work->arena, double, n *window);
    work->gram = ARENA_NEW(&work->arena, double, window *window);
    work->steady = ARENA_NEW(&work->arena, double, n *window);
    work->gradient = ARENA_NEW(&work->arena, double, model->periods *n);
    work->draw = ARENA_NEW(&work->arena, double, model->cells);
    if (analyse(model, work, error))
        return work;
    var_missing_work_free(work);
    return NULL;
}

void var_missing_work_free(VarMissingWork *work)
{
    if (!work)
        return;
    gaussian_free(work->gaussian);
    precision_free(&work->precision);
    arena_free(&work->arena);
    free(work);
}

static void measure_filter(const VarState *state, VarMissingWork *work)
{
    const VarModel *model = state->model;
    const int n = model->series, window = work->window;
    for (int i = 0; i < n; i++) {
        const double *equation = state->coefficient + i * model->regressors;
        double *now = work->filter + model->lags * n * n + i;
        for (int j = 0; j < n; j++) {
            now[j * n] = i == j;
            for (int lag = 1; lag <= model->lags; lag++)
                now[(j - lag * n) * n] = -equation[(lag - 1) * n + j];
        }
    }
    cblas_dtrmm(CblasRowMajor, CblasRight, CblasLower, CblasTrans, CblasNonUnit, window, n, 1,
                state->whitener, n, work->filter, n);
    cblas_dsyrk(CblasRowMajor, CblasUpper, CblasNoTrans, window, n, 1, work->filter, n, 0,
                work->gram, window);
}

static void sum_steady_columns(const VarModel *model, VarMissingWork *work)
{
    const int n = model->series, window = work->window;
    memset(work->steady, 0, (size_t)n * window * sizeof *work->steady);
    for (int at = 0; at < window; at++)
        cblas_daxpy(window - at, 1, work->gram + (size_t)at * window + at, 1,
                    work->steady + at % n * window, 1);
}

/* Sets the gradient from the residuals, and returns their weighted sum of squares. */
static double measure_gradient(const VarState *state, VarMissingWork *work)
{
    const VarModel *model = state->model;
    const int n = model->series;
    double *white = state->scratch, squares = 0;
    cblas_dgemm(CblasRowMajor, CblasNoTrans, CblasTrans, model->rows, n, n, 1, state->residual, n,
                state->whitener, n, 0, white, n);
    for (int t = 0; t < model->rows; t++)
        for (int i = t * n; i < (t + 1) * n; i++) {
            squares += state->weight[t] * white[i] * white[i];
            white[i] *= state->weight[t];
        }
    memset(work->gradient, 0, (size_t)model->periods * n * sizeof *work->gradient);
    for (int shift = 0; shift <= model->lags; shift++)
        cblas_dgemm(CblasRowMajor, CblasNoTrans, CblasTrans, model->rows, n, n, -1, white, n,
                    work->filter + shift * n * n, n, 1, work->gradient + shift * n, n);
    return squares;
}

/* Row r's window begins in period r. */
static void fill_column(const VarState *state, VarMissingWork *work, int cell)
{
    const VarModel *model = state->model;
    const Sparse *matrix = &work->precision.matrix;
    const int n = model->series, lags = model->lags, period = model->place[cell] / n;
    const int *place = model->place + cell;
    double *column = matrix->data + matrix->indptr[cell];
    const int length = matrix->indptr[cell + 1] - matrix->indptr[cell];
    if (model->spec.volatility == VAR_CONSTANT && period >= lags && period < model->rows) {
        const double *line = work->steady + place[0] % n * work->window;
        for (int i = 0; i < length; i++)
            column[i] = line[place[i] - place[0]];
        return;
    }
    memset(column, 0, length * sizeof *column);
    if (period < lags)
        column[0] = 1 / model->spec.initial_variance;
    for (int row = period > lags ? period - lags : 0; row <= period && row < model->rows; row++) {
        const int start = row * n, count = work->first_cell[row + lags + 1] - cell;
        const double weight = state->weight[row];
        const double *line = work->gram + (size_t)(place[0] - start) * work->window;
        for (int i = 0; i < count; i++)
            column[i] += weight * line[place[i] - start];
    }
}

/* The log density of errors, and of missing initial values, that are all 0. */
static double log_peak(const VarState *state, const VarMissingWork *work)
{
    const VarModel *model = state->model;
    const int n = model->series;
    double twice = -work->first_cell[model->lags] * log(2 * M_PI * model->spec.initial_variance);
    for (int i = 0; i < n; i++)
        twice += 2 * model->rows * log(state->whitener[i * n + i]);
    for (int t = 0; t < model->rows; t++)
        twice += n * log(state->weight[t] / (2 * M_PI));
    return twice / 2;
}

const Precision *var_missing_precision(VarState *state)
{
    const VarModel *model = state->model;
    VarMissingWork *work = state->missing_work;
    if (!var_measure_whitener(state))
        return NULL;
    for (int cell = 0; cell < model->cells; cell++)
        state->y[model->place[cell]] = 0;
    var_measure_weights(state);
    var_measure_residuals(state);
    measure_filter(state, work);
    sum_steady_columns(model, work);
    work->precision.has_density = true;
    work->precision.log_density_at_zero = log_peak(state, work) - measure_gradient(state, work) / 2;
    for (int cell = 0; cell < model->cells; cell++) {
        work->precision.rhs[cell] = work->gradient[model->place[cell]];
        fill_column(state, work, cell);
    }
    return &work->precision;
}

bool var_draw_missing(VarState *state)
{
    const VarModel *model = state->model;
    VarMissingWork *work = state->missing_work;
    const Precision *precision = var_missing_precision(state);
    if (!precision || !gaussian_draw_once(work->gaussian, &precision->matrix, precision->rhs,
                                          &state->random, work->draw))
        return false;
    for (int cell = 0; cell < model->cells; cell++)
        state->y[model->place[cell]] = work->draw[cell];
    return true;
}
