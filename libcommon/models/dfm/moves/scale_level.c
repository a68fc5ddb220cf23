/*
 * The data see only the products of the shared scale and the volatilities, so each pins the other's
 * level. This multiplies every 1 / s^2 and every exp(h) by one gain, on which only priors bear.
 */
#include "models/dfm/blocks.h"

#include "models/dfm/scale_path.h"
#include "stats/slice.h"

#include <math.h>

/* The terms that change when h rises everywhere. */
typedef struct {
    const DfmState *state;
    double gradient, curvature; /* of the priors of h_0 */
    double offset_sum;
} Level;

static double level_log_density(double rise, const void *context)
{
    const Level *terms = context;
    const DfmModel *model = terms->state->model;
    const ScalePrior prior = {model->spec.shared_degrees, model->spec.shared_memory};
    const double gain = exp(rise);
    return scale_path_log_prior(prior, terms->state->shared, model->months, gain) +
           rise * (terms->gradient - rise * terms->curvature / 2) - terms->offset_sum / (2 * gain);
}

static Level measure_level(const DfmState *state)
{
    const DfmModel *model = state->model;
    Level terms = {.state = state};
    for (int tile = 0; tile < model->tiles; tile++) {
        const Lanes sums = dfm_offset_sums(state, tile);
        for (int lane = 0; lane < dfm_lanes_below(model->processes, tile); lane++) {
            const NormalPrior prior = dfm_h0_prior(model, tile * LANES + lane);
            terms.gradient += (prior.mean - TILE(state, h, tile)[-1].lane[lane]) / prior.variance;
            terms.curvature += 1 / prior.variance;
            terms.offset_sum += sums.lane[lane];
        }
    }
    return terms;
}

static void lift_tile(DfmState *state, int tile, float rise, float gain)
{
    Lanes *h = TILE(state, h, tile), *shrink = TILE(state, shrink, tile), rises, gains;
    for (int lane = 0; lane < LANES; lane++) {
        const bool in_use = lane < dfm_lanes_below(state->model->processes, tile);
        rises.lane[lane] = in_use ? rise : 0;
        gains.lane[lane] = in_use ? gain : 1;
        h[-1].lane[lane] += rises.lane[lane];
    }
    for (int t = 0; t < state->model->months; t++)
#pragma omp simd
        for (int lane = 0; lane < LANES; lane++) {
            h[t].lane[lane] += rises.lane[lane];
            shrink[t].lane[lane] *= gains.lane[lane];
        }
}

void dfm_move_scale_level(DfmState *state)
{
    const DfmModel *model = state->model;
    const Level terms = measure_level(state);
    const double width = 6 / sqrt(model->months * model->spec.shared_degrees / 2);
    const double rise = slice_step(level_log_density, &terms, 0, width, &state->random);
    const float gain = (float)exp(rise / 2);
    for (int t = 0; t < model->months; t++)
        state->shared[t] *= gain;
    for (int tile = 0; tile < model->tiles; tile++)
        lift_tile(state, tile, (float)rise, gain);
}
