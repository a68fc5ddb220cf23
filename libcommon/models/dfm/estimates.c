#include "models/dfm/estimates.h"

#include "stats/volatility.h"

#include <math.h>
#include <string.h>

_Static_assert(VOLATILITY_WORK + 1 >= 4, "the scratch holds two Squares a month");

/*
 * A month's weight falls by DECAY with each month of distance. Every month also stands for the
 * whole sample with weight USUAL, which is all that is left deep in a long gap.
 */
static const float DECAY = 0.96F, USUAL = 0.15F;

/* Standardised squares of innovations: the part that the data have, and what the floor added. */
typedef struct {
    Lanes real, added;
} Squares;

static inline void add_squares(Squares *restrict sum, float kept, const Squares *restrict term)
{
    for (int lane = 0; lane < LANES; lane++) {
        sum->real.lane[lane] = kept * sum->real.lane[lane] + term->real.lane[lane];
        sum->added.lane[lane] = kept * sum->added.lane[lane] + term->added.lane[lane];
    }
}

/* Of each month in one tile, with the whole sample's share added. */
static void find_squares(const DfmState *state, int tile, int from, Squares *restrict squares)
{
    const DfmModel *model = state->model;
    const Lanes *u = TILE(state, u, tile), *root = TILE(state, root, tile);
    const Lanes *floor = dfm_floor_of(model, tile, 0);
    Lanes real_share = {0};
    for (int lane = 0; lane < dfm_lanes_below(model->series, tile); lane++) {
        const DfmFloor *own = &model->data.floor[tile * LANES + lane];
        real_share.lane[lane] = own->whole > 0 ? (float)(own->rounding / own->whole) : 0;
    }
    Squares usual = {0};
    memset(squares, 0, (size_t)from * sizeof *squares);
    for (int t = from; t < model->months; t++) {
        for (int lane = 0; lane < LANES; lane++) {
            const float c = floor[t].lane[lane], real = real_share.lane[lane] * c;
            const float precision = root[t].lane[lane] * root[t].lane[lane];
            const float weight = c > 0 ? precision : 0;
            squares[t].real.lane[lane] = weight * (u[t].lane[lane] * u[t].lane[lane] + real);
            squares[t].added.lane[lane] = weight * (c - real);
        }
        add_squares(&usual, 1, &squares[t]);
    }
    add_squares(&usual, USUAL / (float)(model->months - from), &(Squares){0});
    for (int t = 0; t < model->months; t++)
        add_squares(&squares[t], 1, &usual);
}

/* Replaces each month's squares by the weighted sum of all months'. */
static void smooth(Squares *restrict squares, Squares *restrict later, int months)
{
    Squares sum = {0};
    for (int t = months - 1; t >= 0; t--) {
        later[t] = sum;
        add_squares(&sum, DECAY, &squares[t]);
    }
    memset(&sum, 0, sizeof sum);
    for (int t = 0; t < months; t++) {
        add_squares(&sum, DECAY, &squares[t]);
        add_squares(&later[t], DECAY, &sum);
        squares[t] = later[t];
    }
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
    Squares *squares = (Squares *)state->scratch;
    for (int c = 0, tile = -1; c < model->data.cells; c++) {
        const int i = model->data.cell_series[c];
        if (i / LANES != tile) {
            tile = i / LANES;
            find_squares(state, tile, from, squares);
            smooth(squares, squares + model->months, model->months);
        }
        const Squares *near = &squares[model->data.cell_time[c]];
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
