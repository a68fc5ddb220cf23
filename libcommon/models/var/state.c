#include "models/var/state.h"

#include "gauss/small.h"

#include <cblas.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

static void start_at_white_noise(VarState *state)
{
    const VarModel *model = state->model;
    const VarSpec *spec = &model->spec;
    for (int i = 0; i < model->periods * model->series; i++)
        state->y[i] = isnan(model->y[i]) ? 0 : model->y[i];
    for (int i = 0; i < model->series; i++)
        state->sigma[i * model->series + i] = model->ar_variance[i];
    for (int t = 0; t < model->rows; t++)
        state->scale[t] = 1;
    state->phi = fmax(-0.99, fmin(spec->phi_mean, 0.99));
    state->sigma2_h = spec->sigma2_scale / (spec->sigma2_shape + 1);
    state->outlier_probability = spec->outlier_a / (spec->outlier_a + spec->outlier_b);
}

VarState *var_state_new(const VarModel *model, Random random)
{
    const size_t n = model->series, rows = model->rows;
    VarState *state = NEW(VarState, 1);
    Arena *arena = &state->arena;
    state->model = model;
    state->random = random;
    state->y = ARENA_NEW(arena, double, model->periods *n);
    state->coefficient = ARENA_NEW(arena, double, model->regressors *n);
    state->sigma = ARENA_NEW(arena, double, n *n);
    state->h = ARENA_NEW(arena, double, rows);
    state->scale = ARENA_NEW(arena, double, rows);
    state->weight = ARENA_NEW(arena, double, rows);
    state->whitener = ARENA_NEW(arena, double, n *n);
    state->residual = ARENA_NEW(arena, double, rows *n);
    state->distance = ARENA_NEW(arena, double, rows);
    state->scratch = ARENA_NEW(arena, double, (rows + 2 * (size_t)model->window) * n);
    start_at_white_noise(state);
    return state;
}

void var_state_free(VarState *state)
{
    if (!state)
        return;
    arena_free(&state->arena);
    free(state);
}

void var_set_missing(VarState *state, const double *values)
{
    const VarModel *model = state->model;
    for (int cell = 0; cell < model->cells; cell++)
        state->y[model->place[cell]] = values[model->by_series[cell]];
}

void var_error_filter(const VarState *state, double *filter)
{
    const VarModel *model = state->model;
    const int n = model->series;
    for (int i = 0; i < n; i++) {
        const double *equation = state->coefficient + i * model->regressors;
        double *now = filter + i * (model->window + 1) + model->lags * n;
        now[n] = -equation[model->regressors - 1];
        for (int j = 0; j < n; j++) {
            now[j] = i == j;
            for (int lag = 1; lag <= model->lags; lag++)
                now[j - lag * n] = -equation[(lag - 1) * n + j];
        }
    }
}

/* Windows overlap, but those of every (lags + 1)-th row lie end to end, as a matrix's rows do. */
void var_apply_filter(const VarState *state, const double *filter, int lines, double *filtered)
{
    const VarModel *model = state->model;
    const int window = model->window, stride = model->lags + 1;
    for (int t = 0; t < model->rows; t++)
        for (int i = 0; i < lines; i++)
            filtered[t * lines + i] = filter[i * (window + 1) + window];
    for (int t = 0; t < stride && t < model->rows; t++)
        cblas_dgemm(CblasRowMajor, CblasNoTrans, CblasTrans, (model->rows - t - 1) / stride + 1,
                    lines, window, 1, state->y + t * model->series, window, filter, window + 1, 1,
                    filtered + t * lines, stride * lines);
}

void var_measure_weights(VarState *state)
{
    for (int t = 0; t < state->model->rows; t++)
        state->weight[t] = exp(-state->h[t]) / (state->scale[t] * state->scale[t]);
}

void var_measure_residuals(VarState *state)
{
    var_error_filter(state, state->scratch);
    var_apply_filter(state, state->scratch, state->model->series, state->residual);
}

bool var_measure_whitener(VarState *state)
{
    const int n = state->model->series;
    double *factor = state->scratch, *column = factor + n * n;
    memcpy(factor, state->sigma, (size_t)n * n * sizeof *factor);
    if (!small_factor(n, factor))
        return false;
    for (int j = 0; j < n; j++) {
        for (int i = 0; i < n; i++)
            column[i] = i == j;
        small_solve(n, factor, column);
        for (int i = 0; i < n; i++)
            state->whitener[i * n + j] = column[i];
    }
    return true;
}

void var_measure_distances(VarState *state)
{
    const int n = state->model->series, rows = state->model->rows;
    double *white = state->scratch;
    cblas_dgemm(CblasRowMajor, CblasNoTrans, CblasTrans, rows, n, n, 1, state->residual, n,
                state->whitener, n, 0, white, n);
    for (int t = 0; t < rows; t++)
        state->distance[t] = small_dot(n, white + t * n, white + t * n);
}
