#include "models/dfm/estimates.h"

#include "models/dfm/near_squares.h"
#include "stats/volatility.h"

#include <math.h>

_Static_assert(VOLATILITY_WORK >= 2, "the scratch holds NearSquares for each month");

static void find_squares(const DfmState *state, int tile, int from, NearSquares *near)
{
    const DfmModel *model = state->model;
    FlooredInnovations innovations = {.span = {from, model->months},
                                      .u = TILE(state, u, tile),
                                      .root = TILE(state, root, tile),
                                      .floor = dfm_floor_of(model, tile, 0)};
    for (int lane = 0; lane < dfm_lanes_below(model->series, tile); lane++) {
        const DfmFloor *own = &model->data.floor[tile * LANES + lane];
        innovations.real_share.lane[lane] =
            own->whole > 0 ? (float)(own->rounding / own->whole) : 0;
    }
    KERNEL_FOR(state->isa, near_squares)(&innovations, near);
}

/* A Student-t's squared scale rises by (degrees + 2) / degrees times what is added to each square.
 */
static double effect_of_floor(const DfmSpec *spec)
{
    return spec->errors == DFM_STUDENT ? 1 + 2 / spec->degrees : 1;
}

static void find_gains(const DfmState *state, int from, double *gain)
{
    const DfmModel *model = state->model;
    const double effect = effect_of_floor(&model->spec);
    NearSquares *squares = (NearSquares *)state->scratch;
    for (int c = 0, tile = -1; c < model->data.cells; c++) {
        const int i = model->data.cell_series[c];
        if (i / LANES != tile) {
            tile = i / LANES;
            find_squares(state, tile, from, squares);
        }
        const NearSquares *near = &squares[model->data.cell_time[c]];
        const double real = near->real.lane[i % LANES], added = near->added.lane[i % LANES];
        gain[c] = added > 0 ? sqrt(real / (real + effect * added)) : 1;
    }
}

/* Surprises add up to 0 under a hard constraint, and go on doing so if they are scaled alike. */
static void share_gains(const DfmModel *model, double *gain, double *count)
{
    for (int c = 0; c < model->data.cells; c++) {
        const int first = model->linked[c];
        count[first] = first == c ? 1 : count[first] + 1;
        gain[first] += (gain[c] - gain[first]) / count[first];
    }
    for (int c = 0; c < model->data.cells; c++)
        gain[c] = gain[model->linked[c]];
}

const double *dfm_estimates(const DfmState *state, int from)
{
    const DfmModel *model = state->model;
    double *value = state->cell_work, *gain = value + model->data.cells;
    if (model->floor) {
        find_gains(state, from, gain);
        share_gains(model, gain, value);
    }
    for (int c = 0; c < model->data.cells; c++)
        value[c] =
            dfm_missing_value(state, c) - (model->floor ? (1 - gain[c]) * state->surprise[c] : 0);
    return value;
}
