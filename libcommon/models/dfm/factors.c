/*
 * The factors given all else. A missing cell keeps its error here, and not its value, so that
 * made-up data do not pin the factors.
 */
#include "models/dfm/blocks.h"

#include "models/dfm/factor_precision.h"

#include <cblas.h>
#include <math.h>

static void solve_for_change(const DfmState *state)
{
    DfmFactorWork *work = state->factor_work;
    KERNEL_FOR(state->isa, single_band_backward)
    (&work->band, (const float *)work->noise, work->change);
}

static void refresh_errors(const DfmState *state, Span span)
{
    DfmTilePass *const refresh = KERNEL_FOR(state->isa, dfm_tile_errors);
    for (int tile = 0; tile < state->model->tiles; tile++)
        refresh(&state->factor_work->views[tile], dfm_reach(state->model, span));
}

/* Only those from which the errors beyond an edge follow. */
static void refresh_last_errors(const DfmState *state)
{
    const DfmModel *model = state->model;
    for (int tile = 0; tile < model->tiles; tile++) {
        int edge = model->months;
        for (int lane = 0; lane < dfm_lanes_below(model->series, tile); lane++)
            edge =
                edge < model->edge[tile * LANES + lane] ? edge : model->edge[tile * LANES + lane];
        const Span last = {edge > model->lags ? edge - model->lags : 0, model->months};
        KERNEL_FOR(state->isa, dfm_tile_errors)(&state->factor_work->views[tile], last);
    }
}

static void move_factors(DfmState *state, Span span)
{
    solve_for_change(state);
    float *f = dfm_f(state, span.from);
    for (int i = 0; i < (span.to - span.from) * state->model->factors; i++)
        f[i] += state->factor_work->change[i];
}

/*
 * Beyond a series' edge its innovations are held, and have no weight. Held errors would pin the
 * last observed ones through the AR terms, and with them the latest factors.
 */
static void set_edges_aside(DfmState *state)
{
    const DfmModel *model = state->model;
    float *kept = state->factor_work->edge;
    for (int i = 0; i < model->series; i++)
        for (int t = model->edge[i]; t < model->months; t++) {
            *kept++ = CELL(state, root, i, t);
            *kept++ = CELL(state, u, i, t);
            CELL(state, root, i, t) = 0;
        }
}

static void restore_edges(DfmState *state)
{
    const DfmModel *model = state->model;
    const float *kept = state->factor_work->edge;
    for (int i = 0; i < model->series; i++) {
        for (int t = model->edge[i]; t < model->months; t++) {
            CELL(state, root, i, t) = *kept++;
            CELL(state, u, i, t) = *kept++;
        }
        dfm_rebuild_edge(state, i);
    }
}

static void overrelax(DfmState *state, double overrelaxation)
{
    DfmFactorWork *work = state->factor_work;
    KERNEL_FOR(state->isa, lanes_normal)
    (&state->lane_random, work->band.rows * BLOCK / LANES + 1, work->noise);
    float *noise = (float *)work->noise;
    const float kept = (float)overrelaxation, fresh = sqrtf(1 - kept * kept);
#pragma omp simd
    for (int i = 0; i < work->band.rows * BLOCK; i++)
        noise[i] = fresh * noise[i] + kept * work->change[i];
}

static bool draw(DfmState *state, Span span, double overrelaxation, bool all_errors)
{
    set_edges_aside(state);
    const bool ok = dfm_factor_law(state, span);
    if (ok) {
        overrelax(state, overrelaxation);
        move_factors(state, span);
        if (all_errors)
            refresh_errors(state, span);
        else
            refresh_last_errors(state);
    }
    restore_edges(state);
    return ok;
}

bool dfm_draw_factors(DfmState *state, Span span, double overrelaxation)
{
    return draw(state, span, overrelaxation, true);
}

bool dfm_draw_factors_only(DfmState *state, double overrelaxation)
{
    return draw(state, dfm_all_months(state->model), overrelaxation, false);
}

bool dfm_draw_factors_along(DfmState *state, const double *direction, double overrelaxation)
{
    if (!dfm_factor_law_along(state, direction))
        return false;
    overrelax(state, overrelaxation);
    solve_for_change(state);
    for (int t = 0; t < state->model->months; t++)
        for (int j = 0; j < state->model->factors; j++)
            dfm_f(state, t)[j] += (float)(state->factor_work->change[t] * direction[j]);
    refresh_errors(state, dfm_all_months(state->model));
    return true;
}

static double log_integral(const DfmState *state)
{
    const DfmFactorWork *work = state->factor_work;
    const double squares = cblas_dsdot(work->band.order, work->change, 1, work->change, 1);
    return (squares - single_band_log_determinant(&work->band)) / 2;
}

double dfm_standardise_factors(DfmState *state)
{
    DfmFactorWork *work = state->factor_work;
    if (!dfm_factor_law(state, dfm_all_months(state->model)))
        return NAN;
    float *noise = (float *)work->noise; /* that with which a draw would not move */
    for (int i = 0; i < work->band.rows * BLOCK; i++)
        noise[i] = -work->change[i];
    return log_integral(state);
}

double dfm_unstandardise_factors(DfmState *state)
{
    if (!dfm_factor_law(state, dfm_all_months(state->model)))
        return NAN;
    const double integral = log_integral(state);
    move_factors(state, dfm_all_months(state->model));
    refresh_errors(state, dfm_all_months(state->model));
    return integral;
}

double dfm_factor_draw_density(const DfmState *state)
{
    const SingleBand *band = &state->factor_work->band;
    const float *noise = (const float *)state->factor_work->noise;
    return (single_band_log_determinant(band) - cblas_dsdot(band->order, noise, 1, noise, 1)) / 2;
}
