/* The loadings given all else: a weighted regression for each series. */
#include "models/dfm/blocks.h"

#include "gauss/small.h"

#include <math.h>

static float *moment_of(const DfmState *state, int process, int a, int b)
{
    const int index = process / LANES * dfm_moment_count(state->model) + moment_index(a, b);
    return &state->loading_moments[index].lane[process % LANES];
}

static void measure_tile(DfmState *state, int tile)
{
    const DfmModel *model = state->model;
    Lanes *moments = state->loading_moments + (ptrdiff_t)tile * dfm_moment_count(model);
    DfmTile view;
    dfm_view_tile(state, tile, &view);
    KERNEL_FOR(state->isa, dfm_tile_loading_moments)(&view, dfm_all_months(model), moments);
}

void dfm_measure_loadings(DfmState *state)
{
    for (int tile = 0; tile < state->model->tiles; tile++)
        measure_tile(state, tile);
}

void dfm_loading_fit(const DfmState *state, int process, DfmLoadingFit *fit)
{
    const int k = state->model->factors;
    for (int a = 0; a < k; a++) {
        fit->gradient[a] = *moment_of(state, process, k, a);
        for (int b = 0; b <= a; b++)
            fit->curvature[a * k + b] = fit->curvature[b * k + a] =
                *moment_of(state, process, a, b);
    }
}

bool dfm_follows_anchor(const DfmState *state, int factor)
{
    /* The curvature is months times the factor's variance over that of the anchor's own error. */
    const double least_ratio = 0.5;
    const DfmModel *model = state->model;
    return *moment_of(state, model->data.pattern.anchor[factor], factor, factor) >
           least_ratio * model->months;
}

bool dfm_loading_law(const DfmState *state, int process, const DfmLoadingFit *fit, double *factor,
                     double *center)
{
    const DfmModel *model = state->model;
    int free[MAX_FACTORS];
    const int count = dfm_list_free(model, process, free);
    for (int a = 0; a < count; a++) {
        const LoadingPrior *prior = &dfm_loading_prior(model, process)[free[a]];
        const double weight = 1 / prior->variance;
        for (int b = 0; b <= a; b++)
            /* NOLINTNEXTLINE(clang-analyzer-core.uninitialized.Assign): count <= factors */
            factor[a * count + b] = fit->curvature[free[a] * model->factors + free[b]];
        factor[a * count + a] += weight;
        center[a] = fit->gradient[free[a]] +
                    weight * (prior->mean - state->process[process].loading[free[a]]);
    }
    if (!small_factor(count, factor))
        return false;
    small_solve(count, factor, center);
    return true;
}

static void draw_row(DfmState *state, int series, const Lanes *noise, double overrelaxation)
{
    int free[MAX_FACTORS];
    const int k = state->model->factors, count = dfm_list_free(state->model, series, free);
    double *loading = state->process[series].loading;
    double factor[MAX_FACTORS * MAX_FACTORS], change[MAX_FACTORS];
    DfmLoadingFit fit;
    dfm_loading_fit(state, series, &fit);
    if (!dfm_loading_law(state, series, &fit, factor, change))
        return; /* rounding alone can do this; staying put is valid */
    const double fresh = sqrt(1 - overrelaxation * overrelaxation);
    for (int a = 0; a < count; a++)
        change[a] = (1 + overrelaxation) * change[a] + fresh * noise[a].lane[series % LANES];
    small_solve_transposed(count, factor, change);
    for (int a = 0; a < count; a++)
        loading[free[a]] += change[a];
    for (int a = 0; a < k; a++) {
        for (int b = 0; b < count; b++)
            fit.gradient[a] -= fit.curvature[a * k + free[b]] * change[b];
        *moment_of(state, series, k, a) = (float)fit.gradient[a];
    }
}

static void draw_tile(DfmState *state, int tile, double overrelaxation)
{
    Lanes noise[MAX_FACTORS];
    KERNEL_FOR(state->isa, lanes_normal)(&state->lane_random, state->model->factors, noise);
    for (int lane = 0; lane < dfm_lanes_below(state->model->series, tile); lane++)
        draw_row(state, tile * LANES + lane, noise, overrelaxation);
}

void dfm_draw_loadings(DfmState *state, double overrelaxation)
{
    for (int tile = 0; tile * LANES < state->model->series; tile++)
        draw_tile(state, tile, overrelaxation);
}

void dfm_redraw_tile_loadings(DfmState *state, int tile, double overrelaxation)
{
    measure_tile(state, tile);
    draw_tile(state, tile, overrelaxation);
    dfm_refresh_tile(state, tile, dfm_all_months(state->model));
}

double dfm_negated_log_prior(const DfmState *state, int factor)
{
    double sum = 0;
    for (int i = 0; i < state->model->series; i++) {
        const LoadingPrior *prior = &dfm_loading_prior(state->model, i)[factor];
        const double loading = state->process[i].loading[factor];
        sum += loading_log_prior(prior, -loading) - loading_log_prior(prior, loading);
    }
    return sum;
}
