#include "models/var/model.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

VarSpec var_default_spec(void)
{
    return (VarSpec){
        .lags = 4,
        .prior = VAR_MINNESOTA,
        .volatility = VAR_COMMON,
        .degrees = 5,
        .normal_variance = 1,
        .own_lags = 0.04,
        .other_lags = 0.01,
        .intercept_variance = 100,
        .sigma_scale = 1,
        .initial_variance = 100,
        .phi_mean = 0.98,
        .phi_variance = 0.05 * 0.05,
        .sigma2_shape = 10,
        .sigma2_scale = 0.004,
        .outlier_a = 2.5,
        .outlier_b = 117.5,
    };
}

static void number_cells(VarModel *model)
{
    const int n = model->series, size = model->periods * n;
    int *next = NEW(int, n + 1);
    for (int i = 0; i < size; i++)
        next[i % n + 1] += isnan(model->y[i]) != 0;
    model->is_latent = ARENA_NEW(&model->arena, bool, n);
    for (int i = 0; i < n; i++) {
        model->is_latent[i] = 2 * next[i + 1] > model->periods;
        model->latent_series += model->is_latent[i];
        next[i + 1] += next[i];
    }
    model->cells = next[n];
    model->place = ARENA_NEW(&model->arena, int, model->cells);
    model->by_series = ARENA_NEW(&model->arena, int, model->cells);
    for (int i = 0, cell = 0; i < size; i++)
        if (isnan(model->y[i])) {
            model->place[cell] = i;
            model->by_series[cell++] = next[i % n]++;
        }
    free(next);
}

static Constraints renumber_constraints(const VarModel *model, const Constraints *given)
{
    const int rows = given->rows.lines;
    Sparse by_cell = sparse_transpose(&given->rows);
    Sparse in_time = sparse_select(&by_cell, model->by_series, model->cells);
    const Constraints result = {sparse_transpose(&in_time), NEW(double, rows), NEW(double, rows)};
    memcpy(result.z, given->z, rows * sizeof *result.z);
    memcpy(result.variance, given->variance, rows * sizeof *result.variance);
    sparse_free(&by_cell);
    sparse_free(&in_time);
    return result;
}

static double prior_variance(const VarModel *model, int equation, int regressor)
{
    const VarSpec *spec = &model->spec;
    if (spec->prior == VAR_NORMAL)
        return spec->normal_variance;
    if (regressor == model->regressors - 1)
        return spec->intercept_variance * model->ar_variance[equation];
    const int other = regressor % model->series, lag = regressor / model->series + 1;
    const double tightness = other == equation ? spec->own_lags : spec->other_lags;
    return tightness * model->ar_variance[equation] / (lag * lag * model->ar_variance[other]);
}

static void set_priors(VarModel *model)
{
    const VarSpec *spec = &model->spec;
    const int n = model->series, k = model->regressors;
    model->prior_precision = ARENA_NEW(&model->arena, double, (size_t)n *k);
    model->equation_scale = ARENA_NEW(&model->arena, double, n);
    model->sigma_degrees = spec->sigma_degrees > 0 ? spec->sigma_degrees : n + 3;
    for (int i = 0; i < n; i++)
        model->equation_scale[i] = spec->prior == VAR_NORMAL ? 1 : sqrt(model->ar_variance[i]);
    for (int i = 0; i < n * k; i++)
        model->prior_precision[i] = 1 / prior_variance(model, i / k, i % k);
}

VarModel *var_model_new(const VarSpec *spec, const VarData *data)
{
    const VarVolatility kind = spec->volatility;
    VarModel *model = NEW(VarModel, 1);
    *model = (VarModel){
        .spec = *spec,
        .periods = data->periods,
        .series = data->series,
        .lags = spec->lags,
        .rows = data->periods - spec->lags,
        .regressors = data->series * spec->lags + 1,
        .window = data->series * (spec->lags + 1),
        .common = kind == VAR_COMMON || kind == VAR_COMMON_STUDENT || kind == VAR_COMMON_OUTLIERS,
        .student = kind == VAR_STUDENT || kind == VAR_COMMON_STUDENT,
        .outliers = kind == VAR_OUTLIERS || kind == VAR_COMMON_OUTLIERS,
        .y = data->y,
        .ar_variance = data->ar_variance,
    };
    number_cells(model);
    if (data->constraints && data->constraints->rows.lines > 0)
        model->constraints = renumber_constraints(model, data->constraints);
    set_priors(model);
    return model;
}

void var_model_free(VarModel *model)
{
    if (!model)
        return;
    constraints_free(&model->constraints);
    arena_free(&model->arena);
    free(model);
}
