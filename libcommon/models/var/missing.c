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
    int window;      /* its length: (lags + 1) series */
    int *first_cell; /* [period + 1] */
    double *filter;  /* [series][window] whitened */
    double *gram;    /* [window][window] filter' filter, in the upper triangle */
    double *steady;  /* [series][window] a cell's column of K, if all its rows have weight 1 */
    double
        *response; /* [series][lag][series] the filter's columns: how a cell moves later errors */
    double *pull;  /* [period + lags][series] whitened errors times their weight; 0 outside */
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
    work->response = ARENA_NEW(&work->arena, double, n *window);
    work->pull = ARENA_NEW(&work->arena, double, (model->periods + model->lags) * n);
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
        double *now = work->filter + i * window + model->lags * n;
        for (int j = 0; j < n; j++) {
            now[j] = i == j;
            for (int lag = 1; lag <= model->lags; lag++)
                now[j - lag * n] = -equation[(lag - 1) * n + j];
        }
    }
    cblas_dtrmm(CblasRowMajor, CblasLeft, CblasLower, CblasNoTrans, CblasNonUnit, n, window, 1,
                state->whitener, n, work->filter, window);
    cblas_dsyrk(CblasRowMajor, CblasUpper, CblasTrans, window, n, 1, work->filter, window, 0,
                work->gram, window);
    for (int at = 0; at < window; at++)
        cblas_dcopy(n, work->filter + at, window,
                    work->response + at % n * window + (model->lags - at / n) * n, 1);
}

static void sum_steady_columns(const VarModel *model, VarMissingWork *work)
{
    const int n = model->series, window = work->window;
    memset(work->steady, 0, (size_t)n * window * sizeof *work->steady);
    for (int at = 0; at < window; at++)
        cblas_daxpy(window - at, 1, work->gram + (size_t)at * window + at, 1,
                    work->steady + at % n * window, 1);
}

static void measure_pull(const VarState *state, VarMissingWork *work)
{
    const VarModel *model = state->model;
    const int n = model->series;
    double *pull = work->pull + model->lags * n;
    cblas_dgemm(CblasRowMajor, CblasNoTrans, CblasTrans, model->rows, n, n, 1, state->residual, n,
                state->whitener, n, 0, pull, n);
    for (int t = 0; t < model->rows; t++)
        cblas_dscal(n, state->weight[t], pull + t * n, 1);
}

/* Of the log density in one cell, at its present value. */
static double gradient_of(const VarState *state, const VarMissingWork *work, int cell)
{
    const VarModel *model = state->model;
    const int place = model->place[cell], series = place % model->series;
    const double prior =
        place < model->lags * model->series ? state->y[place] / model->spec.initial_variance : 0;
    return -prior - cblas_ddot(work->window, work->response + series * work->window, 1,
                               work->pull + place - series, 1);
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

/* Moves the cells to `point`, or to 0 for NULL, and sets K and, as rhs, the gradient there. */
static bool expand_at(VarState *state, const double *point)
{
    const VarModel *model = state->model;
    VarMissingWork *work = state->missing_work;
    if (!var_measure_whitener(state))
        return false;
    for (int cell = 0; cell < model->cells; cell++)
        state->y[model->place[cell]] = point ? point[cell] : 0;
    var_measure_weights(state);
    var_measure_residuals(state);
    measure_filter(state, work);
    sum_steady_columns(model, work);
    measure_pull(state, work);
    for (int cell = 0; cell < model->cells; cell++) {
        work->precision.rhs[cell] = gradient_of(state, work, cell);
        fill_column(state, work, cell);
    }
    return true;
}

/* Of the complete data, when the missing initial values are 0. */
static double log_density(VarState *state)
{
    const VarModel *model = state->model;
    const int n = model->series, initial = state->missing_work->first_cell[model->lags];
    double twice = -initial * log(2 * M_PI * model->spec.initial_variance);
    var_measure_distances(state);
    for (int i = 0; i < n; i++)
        twice += 2 * model->rows * log(state->whitener[i * n + i]);
    for (int t = 0; t < model->rows; t++)
        twice += n * log(state->weight[t] / (2 * M_PI)) - state->weight[t] * state->distance[t];
    return twice / 2;
}

const Precision *var_missing_precision(VarState *state)
{
    Precision *precision = &state->missing_work->precision;
    if (!expand_at(state, NULL))
        return NULL;
    precision->has_density = true;
    precision->log_density_at_zero = log_density(state);
    return precision;
}

bool var_draw_missing(VarState *state)
{
    const VarModel *model = state->model;
    VarMissingWork *work = state->missing_work;
    if (!expand_at(state, gaussian_origin(work->gaussian)) ||
        !gaussian_draw_once(work->gaussian, &work->precision.matrix, work->precision.rhs,
                            &state->random, work->draw))
        return false;
    for (int cell = 0; cell < model->cells; cell++)
        state->y[model->place[cell]] = work->draw[cell];
    return true;
}
