#include "models/dfm/modes/relaxation.h"

#include "gauss/small.h"

#include <math.h>

bool dfm_relax_shock(DfmState *state, Span shock, bool backwards)
{
    enum { FLANK = 14 };
    const int months = state->model->months;
    const Span window = {shock.from > FLANK ? shock.from - FLANK : 0,
                         shock.to + FLANK < months ? shock.to + FLANK : months};
    const double overrelaxation = dfm_factor_overrelaxation(state->model);
    bool ok = backwards || dfm_draw_factors(state, shock, overrelaxation);
    for (int tile = 0; tile < state->model->tiles; tile++)
        dfm_move_volatilities(state, tile, window, PACE_EXACT);
    return ok && (!backwards || dfm_draw_factors(state, shock, overrelaxation));
}

/*
 * The direction in which the factors change a series' fit at least cost to the unrestrained rest,
 * in a usual month. It does not depend on the factors, so a draw along it is valid.
 */
static bool find_direction(const DfmState *state, int series, double *direction)
{
    enum { STRIDE = 16 }; /* of the months that stand for all */
    const DfmModel *model = state->model;
    const DfmVolatilityRestraint *restraint = state->restraints.volatility;
    const int k = model->factors;
    double precision[MAX_FACTORS * MAX_FACTORS] = {0};
    for (int i = 0; i < model->processes; i++) {
        if (i == restraint[0].series || i == restraint[1].series)
            continue;
        double sum = 0;
        int count = 0;
        for (int t = model->months - 1; t >= 0; t -= STRIDE, count++)
            sum += CELL(state, h, i, t);
        const double weight = exp(-sum / count), *loading = state->process[i].loading;
        for (int a = 0; a < k; a++)
            for (int b = 0; b <= a; b++)
                precision[a * k + b] += weight * loading[a] * loading[b];
    }
    if (!small_factor(k, precision))
        return false;
    for (int j = 0; j < k; j++)
        direction[j] = state->process[series].loading[j];
    small_solve(k, precision, direction);
    small_solve_transposed(k, precision, direction);
    return true;
}

enum { LOADINGS, AR_TERMS, VOLATILITIES, TILE_UPDATES };

static void update_tile(DfmState *state, int tile, int update)
{
    if (update == LOADINGS)
        dfm_redraw_tile_loadings(state, tile, LOADING_OVERRELAXATION);
    else if (update == AR_TERMS)
        dfm_draw_autoregressions(state, tile, AR_OVERRELAXATION);
    else {
        dfm_move_volatility_laws(state, tile, false, PACE_EXACT);
        dfm_draw_tails(state, tile, false);
    }
}

static bool update_factors(DfmState *state, int series)
{
    double direction[MAX_FACTORS];
    return find_direction(state, series, direction) &&
           dfm_draw_factors_along(state, direction, dfm_factor_overrelaxation(state->model));
}

bool dfm_relax_series(DfmState *state, bool backwards)
{
    const DfmVolatilityRestraint *restraint = state->restraints.volatility;
    const int leader = restraint[random_below(&state->random, 2)].series;
    const int first = restraint[0].series / LANES, second = restraint[1].series / LANES;
    const bool ok = backwards || update_factors(state, leader);
    for (int i = 0; i < TILE_UPDATES; i++) {
        const int update = backwards ? TILE_UPDATES - 1 - i : i;
        update_tile(state, first, update);
        if (second != first)
            update_tile(state, second, update);
    }
    return ok && (!backwards || update_factors(state, leader));
}
