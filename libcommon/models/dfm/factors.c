/* The factors given all else. */
#include "models/dfm/blocks.h"

#include "models/dfm/factor_precision.h"

#include <cblas.h>
#include <math.h>

static void solve_for_change(const DfmState *state)
{
    DfmFactorWork *work = state->factor_work;
    KERNEL_FOR(state->isa, block_band_backward)
    (&work->band, (const float *)work->noise, work->change);
}

static void refresh_errors(const DfmState *state, Span span)
{
    DfmTilePass *const refresh = KERNEL_FOR(state->isa, dfm_tile_errors);
    for (int tile = 0; tile < state->model->tiles; tile++)
        refresh(&state->factor_work->views[tile], dfm_reach(state->model, span));
}

static void finish_draw(DfmState *state, Span span)
{
    solve_for_change(state);
    float *f = dfm_f(state, span.from);
    for (int i = 0; i < (span.to - span.from) * state->model->factors; i++)
        f[i] += (float)state->factor_work->change[i];
    refresh_errors(state, span);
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
    const double fresh = sqrt(1 - overrelaxation * overrelaxation);
#pragma omp simd
    for (int i = 0; i < work->band.rows * BLOCK; i++)
        noise[i] = (float)(fresh * noise[i] + overrelaxation * work->change[i]);
}

bool dfm_draw_factors(DfmState *state, Span span, double overrelaxation)
{
    set_edges_aside(state);
    const bool ok = dfm_factor_law(state, span);
    if (ok) {
        overrelax(state, overrelaxation);
        finish_draw(state, span);
    }
    restore_edges(state);
    return ok;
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

static double log_determinant(const DfmState *state)
{
    const BlockBand *band = &state->factor_work->band;
    double sum = 0;
    for (int row = 0; row < band->rows; row++) {
        double product = 1;
        for (int i = 0; i < BLOCK; i++)
            product *= block_band_block(band, row, 0)->column[i][i];
        sum -= 2 * log(product);
    }
    return sum;
}

static double log_integral(const DfmState *state)
{
    const DfmFactorWork *work = state->factor_work;
    const double squares = cblas_ddot(work->band.rows * BLOCK, work->change, 1, work->change, 1);
    return (squares - log_determinant(state)) / 2;
}

double dfm_standardise_factors(DfmState *state)
{
    DfmFactorWork *work = state->factor_work;
    if (!dfm_factor_law(state, dfm_all_months(state->model)))
        return NAN;
    float *noise = (float *)work->noise; /* that with which a draw would not move */
    for (int i = 0; i < work->band.rows * BLOCK; i++)
        noise[i] = (float)-work->change[i];
    return log_integral(state);
}

double dfm_unstandardise_factors(DfmState *state)
{
    if (!dfm_factor_law(state, dfm_all_months(state->model)))
        return NAN;
    const double integral = log_integral(state);
    finish_draw(state, dfm_all_months(state->model));
    return integral;
}

double dfm_factor_draw_density(const DfmState *state)
{
    const float *noise = (const float *)state->factor_work->noise;
    const int count = state->model->months * state->model->factors;
    return (log_determinant(state) - cblas_dsdot(count, noise, 1, noise, 1)) / 2;
}
