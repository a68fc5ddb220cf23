/*
 * In a long gap the imputed errors and their volatility hold each other in place. This move lets go
 * of both: it turns the path of h towards a fresh draw from its prior, between the months on either
 * side, and rescales each innovation to keep its standardised value. The proposal cancels every
 * term of the gap but the offset's; what else remains is the fit of the few months after it.
 */
#include "models/dfm/blocks.h"

#include <math.h>

enum { SHORTEST_GAP = 3 };

/* Adds `weight` times a standard random walk, tied to 0 at both ends or only at the start. */
static void add_walk(DfmState *state, int length, bool bridge, double weight, float *noise,
                     float *h)
{
    KERNEL_FOR(state->isa, lanes_normal)(&state->lane_random, length / LANES + 1, (Lanes *)noise);
    double end = 0, walk = 0;
    for (int t = 0; bridge && t <= length; t++)
        end += noise[t];
    for (int t = 0; t < length; t++) {
        walk += noise[t] - end / (length + 1);
        h[t] += (float)(weight * walk);
    }
}

static void propose_path(DfmState *state, int series, Span span, float *noise, float *h)
{
    const int length = span.to - span.from;
    const bool bridge = span.to < state->model->months;
    const double before = CELL(state, h, series, span.from - 1);
    const double slope = bridge ? (CELL(state, h, series, span.to) - before) / (length + 1) : 0;
    const double angle = M_PI / 2 * random_uniform(&state->random), kept = cos(angle);
    for (int t = 0; t < length; t++) {
        const double mean = before + slope * (t + 1);
        h[t] = (float)(mean + kept * (CELL(state, h, series, span.from + t) - mean));
    }
    add_walk(state, length, bridge, sin(angle) * sqrt(state->process[series].sigma2), noise, h);
}

static double lagged_part(const DfmState *state, int series, const float *e)
{
    double sum = 0;
    for (int l = 0; l < state->model->spec.error_lags; l++)
        sum += state->process[series].ar[l] * e[-1 - l];
    return sum;
}

/* Fills in the errors that go with the proposed path, and returns the log of the acceptance ratio.
 */
static double propose_errors(const DfmState *state, int series, Span span, const float *root,
                             float *e)
{
    const Span reach = dfm_reach(state->model, span);
    double log_ratio = 0;
    for (int t = -MARGIN; t < reach.to - span.from; t++) {
        const int month = span.from + t;
        e[t] = CELL(state, e, series, month);
        if (t < 0)
            continue;
        const double old_root = CELL(state, root, series, month);
        const double standardised = CELL(state, u, series, month) * old_root;
        if (month < span.to) {
            const double shrink = CELL(state, shrink, series, month), old = old_root / shrink;
            e[t] = (float)(lagged_part(state, series, e + t) + standardised / (shrink * root[t]));
            log_ratio += state->model->spec.offset * (old * old - root[t] * root[t]) / 2;
        } else {
            const double new = (e[t] - lagged_part(state, series, e + t)) * old_root;
            log_ratio += (standardised * standardised - new *new) / 2;
        }
    }
    return log_ratio;
}

static void move_gap(DfmState *state, int series, Span span)
{
    /* Three arrays over the gap, each padded to whole Lanes; e has a margin on both sides. */
    const int length = span.to - span.from, rows = length / LANES + 1;
    float *h = (float *)state->scratch, *root = (float *)(state->scratch + rows);
    float *e = (float *)(state->scratch + rows + rows + 1);
    propose_path(state, series, span, root, h);
    KERNEL_FOR(state->isa, lanes_exp)((Lanes *)h, -0.5F, rows, (Lanes *)root);
    if (!random_accept(&state->random, propose_errors(state, series, span, root, e)))
        return;
    for (int t = 0; t < length; t++) {
        const int month = span.from + t;
        CELL(state, h, series, month) = h[t];
        CELL(state, root, series, month) = root[t] * CELL(state, shrink, series, month);
        dfm_set_error(state, series, month, e[t]);
    }
    dfm_refresh_innovations(state, series, span);
}

void dfm_move_gaps(DfmState *state)
{
    for (int g = 0; g < state->model->gap_count; g++) {
        const DfmGap *gap = &state->model->gaps[g];
        if (gap->span.to - gap->span.from >= SHORTEST_GAP)
            move_gap(state, gap->series, gap->span);
    }
}
