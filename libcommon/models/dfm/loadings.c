/* The loadings given all else: a weighted regression for each series. */
#include "models/dfm/blocks.h"

#include "gauss/small.h"

static Lanes *moments_of(const DfmState *state, int tile)
{
    return state->loading_moments + (ptrdiff_t)tile * dfm_moment_count(state->model);
}

static void measure_tile(DfmState *state, int tile)
{
    DfmTile view;
    dfm_view_tile(state, tile, &view);
    KERNEL_FOR(state->isa, dfm_tile_loading_moments)
    (&view, dfm_all_months(state->model), moments_of(state, tile));
}

void dfm_measure_loadings(DfmState *state)
{
    for (int tile = 0; tile < state->model->tiles; tile++)
        measure_tile(state, tile);
}

void dfm_loading_fit(const DfmState *state, int process, DfmLoadingFit *fit)
{
    const int k = state->model->factors, lane = process % LANES;
    const Lanes *moment = moments_of(state, process / LANES);
    for (int a = 0; a < k; a++)
        for (int b = 0; b <= a; b++)
            fit->curvature[a * k + b] = fit->curvature[b * k + a] = moment++->lane[lane];
    for (int a = 0; a < k; a++)
        fit->gradient[a] = moment++->lane[lane];
}

bool dfm_follows_anchor(const DfmState *state, int factor)
{
    /* The curvature is months times the factor's variance over that of the anchor's own error. */
    const double least_ratio = 0.5;
    const DfmModel *model = state->model;
    const int anchor = model->data.pattern.anchor[factor];
    const Lanes *curvature = &moments_of(state, anchor / LANES)[moment_index(factor, factor)];
    return curvature->lane[anchor % LANES] > least_ratio * model->months;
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

static void draw_tile(DfmState *state, int tile, double overrelaxation)
{
    const DfmModel *model = state->model;
    const int k = model->factors, lanes = dfm_lanes_below(model->series, tile);
    DfmProcess *process = &state->process[(ptrdiff_t)tile * LANES];
    DfmTileLoadings draw = {.factors = k};
    for (int lane = 0; lane < lanes; lane++) {
        const LoadingPrior *prior = dfm_loading_prior(model, tile * LANES + lane);
        for (int j = 0; j < k; j++)
            if (prior[j].free) {
                draw.weight[j].lane[lane] = 1 / (float)prior[j].variance;
                draw.gap[j].lane[lane] = (float)(prior[j].mean - process[lane].loading[j]);
            }
    }
    KERNEL_FOR(state->isa, lanes_normal)(&state->lane_random, k, draw.change);
    KERNEL_FOR(state->isa, dfm_tile_draw_loadings)
    (&draw, (float)overrelaxation, moments_of(state, tile));
    for (int lane = 0; lane < lanes; lane++)
        for (int j = 0; j < k; j++)
            process[lane].loading[j] += draw.change[j].lane[lane];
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
