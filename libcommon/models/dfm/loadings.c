/* The loadings given all else: a weighted regression for each series. */
#include "models/dfm/blocks.h"

#include "gauss/small.h"

static float *moment_of(const DfmState *state, int process, int a, int b)
{
    const int index = process / LANES * dfm_moment_count(state->model) + moment_index(a, b);
    return &state->loading_moments[index].lane[process % LANES];
}

void dfm_measure_loadings(DfmState *state)
{
    const DfmModel *model = state->model;
    Lanes *moments = state->loading_moments;
    for (int tile = 0; tile < model->tiles; tile++, moments += dfm_moment_count(model)) {
        DfmTile view;
        dfm_view_tile(state, tile, &view);
        KERNEL_FOR(state->isa, dfm_tile_loading_moments)(&view, dfm_all_months(model), moments);
    }
}

void dfm_loading_fit(const DfmState *state, int process, DfmLoadingFit *fit)
{
    const int k = state->model->factors;
    for (int a = 0; a < k; a++) {
        fit->gradient[a] = *moment_of(state, process, k, a);
        for (int b = 0; b <= a; b++)
            fit->curvature[a * k + b] = fit->curvature[b * k + a] = *moment_of(state, process, a, b);
    }
}

void dfm_loading_precision(const DfmModel *model, const DfmLoadingFit *fit, int count, double *precision)
{
    for (int a = 0; a < count; a++) {
        for (int b = 0; b <= a; b++)
            precision[a * count + b] = fit->curvature[a * model->factors + b];
        precision[a * count + a] += 1 / model->spec.loading.variance;
    }
}

static void draw_row(DfmState *state, int series)
{
    const int k = state->model->factors, count = state->model->free_loadings[series];
    const NormalPrior *prior = &state->model->spec.loading;
    double *loading = state->process[series].loading;
    DfmLoadingFit fit;
    dfm_loading_fit(state, series, &fit);

    double precision[MAX_FACTORS * MAX_FACTORS], change[MAX_FACTORS];
    dfm_loading_precision(state->model, &fit, count, precision);
    for (int a = 0; a < count; a++)
        change[a] = fit.gradient[a] + (prior->mean - loading[a]) / prior->variance;
    if (!small_draw(count, precision, change, &state->random))
        return; /* rounding alone can do this; staying put is valid */
    for (int a = 0; a < count; a++)
        loading[a] += change[a];
    for (int a = 0; a < k; a++) {
        for (int b = 0; b < count; b++)
            fit.gradient[a] -= fit.curvature[a * k + b] * change[b];
        *moment_of(state, series, k, a) = (float)fit.gradient[a];
    }
}

void dfm_draw_loadings(DfmState *state)
{
    for (int i = 0; i < state->model->series; i++)
        draw_row(state, i);
}
