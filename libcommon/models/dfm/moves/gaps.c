/*
 * Moves within a gap. Each proposes from the prior of the gap's unknowns, which cancels every term
 * there but the offset's; what else remains is the fit of the few months after it.
 */
#include "models/dfm/blocks.h"

#include <math.h>

enum { SHORTEST_GAP = 3, LAST_MONTHS = 12, EXCHANGES = 3 };

/* The share of turns that are short, for a gap whose innovations the months after it pin down. */
static const double SHORT_TURNS = 0.3;

/* The prior's law of a change in h_0, given h from the end of a leading gap on. */
static NormalPrior level_law(const DfmState *state, int series, int end)
{
    const DfmModel *model = state->model;
    const double rho = model->spec.persistence, level = CELL(state, h, series, -1);
    double weight = 0, pull = 0;
    if (end < model->months) {
        weight = rho < 1 ? (1 - rho * rho) / (1 - pow(rho, 2 * (end + 1))) : 1.0 / (end + 1);
        pull = weight * (CELL(state, h, series, end) - level);
    }
    for (int t = end + 1; rho < 1 && t < model->months; t++) {
        weight += (1 - rho) * (1 - rho);
        pull += (1 - rho) *
                (CELL(state, h, series, t) - level - rho * (CELL(state, h, series, t - 1) - level));
    }
    const NormalPrior prior = dfm_h0_prior(model, series);
    const double sigma2 = state->process[series].sigma2;
    const double variance = 1 / (1 / prior.variance + weight / sigma2);
    return (NormalPrior){variance * ((prior.mean - level) / prior.variance + pull / sigma2),
                         variance};
}

/*
 * Turns the path towards a draw from its prior, given the month before and any month after. That
 * draw is a free path, corrected by its regression on where it would end. In a leading gap h_0
 * turns too: returns its change.
 */
static double propose_path(DfmState *state, int series, Span span, float *noise, float *h)
{
    const int length = span.to - span.from;
    const double rho = state->model->spec.persistence, level = CELL(state, h, series, -1);
    const double angle = M_PI / 2 * fmin(1, random_uniform(&state->random) / SHORT_TURNS);
    const double kept = cos(angle), spread = sin(angle) * sqrt(state->process[series].sigma2);
    KERNEL_FOR(state->isa, lanes_normal)(&state->lane_random, length / LANES + 1, (Lanes *)noise);
    double lift = 0;
    if (span.from == 0) {
        const NormalPrior law = level_law(state, series, span.to);
        lift =
            (1 - kept) * law.mean + sin(angle) * sqrt(law.variance) * random_normal(&state->random);
    }

    double mean = CELL(state, h, series, span.from - 1) - level, walk = 0, variance = 0, miss = 0;
    for (int t = 0; t <= length && span.from + t < state->model->months; t++) {
        const double old = CELL(state, h, series, span.from + t);
        mean *= rho;
        walk = rho * walk + spread * noise[t];
        variance = rho * rho * variance + 1;
        const double change = lift + (1 - kept) * (level + mean - old) + walk;
        if (t == length)
            miss = change / variance;
        h[t] = (float)(old + change);
        noise[t] = (float)variance;
    }
    for (int t = length - 1; t >= 0; t--) {
        miss *= rho;
        h[t] -= (float)(miss * noise[t]);
    }
    return lift;
}

static double lagged_part(const DfmState *state, int series, const float *e)
{
    double sum = 0;
    for (int l = 0; l < state->model->spec.error_lags; l++)
        sum += state->process[series].ar[l] * e[-1 - l];
    return sum;
}

/*
 * Turns the innovations proposed in e[0 ...) into errors, for which e has a margin on both sides.
 * Returns the gain in the log density of the months after the span.
 */
static double propose_errors(const DfmState *state, int series, Span span, float *e)
{
    const int length = span.to - span.from;
    for (int t = -MARGIN; t < 0; t++)
        e[t] = CELL(state, e, series, span.from + t);
    for (int t = 0; t < length; t++)
        e[t] += (float)lagged_part(state, series, e + t);
    double gain = 0;
    for (int t = length; span.from + t < dfm_reach(state->model, span).to; t++) {
        const int month = span.from + t;
        e[t] = CELL(state, e, series, month);
        const double root = CELL(state, root, series, month), old = CELL(state, u, series, month);
        const double proposed = e[t] - lagged_part(state, series, e + t);
        gain += (old * old - proposed * proposed) * root * root / 2;
    }
    return gain;
}

static void adopt_errors(DfmState *state, int series, Span span, const float *e)
{
    for (int month = span.from; month < span.to; month++)
        dfm_set_error(state, series, month, e[month - span.from]);
    dfm_refresh_innovations(state, series, span);
}

/*
 * In a long gap the imputed errors and their volatility hold each other in place. This lets go of
 * both: it proposes a new path of h, and rescales each innovation to keep its standardised value.
 */
static void move_volatility(DfmState *state, int series, Span span)
{
    /* Three arrays over the gap, each padded to whole Lanes. */
    const int length = span.to - span.from, rows = length / LANES + 1;
    float *h = (float *)state->scratch, *root = (float *)(state->scratch + rows);
    float *e = (float *)(state->scratch + rows + rows + 1);
    const double lift = propose_path(state, series, span, root, h);
    KERNEL_FOR(state->isa, lanes_exp)((Lanes *)h, -0.5F, rows, (Lanes *)root);
    double log_ratio = 0;
    for (int t = 0; t < length; t++) {
        const int month = span.from + t;
        const float old = CELL(state, root, series, month) / CELL(state, shrink, series, month);
        e[t] = CELL(state, u, series, month) * old / root[t];
        log_ratio += state->model->spec.offset * (old * old - root[t] * root[t]) / 2;
    }
    if (!random_accept(&state->random, log_ratio + propose_errors(state, series, span, e)))
        return;
    CELL(state, h, series, -1) += (float)lift;
    for (int t = 0; t < length; t++) {
        const int month = span.from + t;
        CELL(state, h, series, month) = h[t];
        CELL(state, root, series, month) = root[t] * CELL(state, shrink, series, month);
    }
    adopt_errors(state, series, span, e);
}

static float own_shrink(const DfmState *state, int series, int month)
{
    return CELL(state, shrink, series, month) / state->shared[month];
}

/*
 * A persistent error that leaves a gap far from where it entered needs an outlier, in any of its
 * last months. So the month of the largest scale exchanges that scale, and its standardised
 * innovation, with another.
 */
static void move_outlier(DfmState *state, int series, Span span)
{
    const int length = span.to - span.from;
    int largest = span.from;
    for (int month = span.from + 1; month < span.to; month++)
        if (own_shrink(state, series, month) < own_shrink(state, series, largest))
            largest = month;
    const int other = span.from + random_below(&state->random, length - 1);
    const int pair[2] = {largest, other + (other >= largest)};
    float room[MARGIN + LAST_MONTHS + MAX_LAGS], *e = room + MARGIN, gain[2];
    for (int t = 0; t < length; t++)
        e[t] = CELL(state, u, series, span.from + t);
    for (int i = 0; i < 2; i++) {
        const int to = pair[i], from = pair[1 - i];
        gain[i] = own_shrink(state, series, from) / own_shrink(state, series, to);
        e[to - span.from] = CELL(state, u, series, from) * CELL(state, root, series, from) /
                            (gain[i] * CELL(state, root, series, to));
    }
    if (!random_accept(&state->random, propose_errors(state, series, span, e)))
        return;
    for (int i = 0; i < 2; i++) {
        CELL(state, shrink, series, pair[i]) *= gain[i];
        CELL(state, root, series, pair[i]) *= gain[i];
    }
    adopt_errors(state, series, span, e);
}

void dfm_move_gaps(DfmState *state)
{
    const DfmModel *model = state->model;
    for (int g = 0; g < model->gap_count; g++) {
        const int series = model->gaps[g].series;
        Span span = model->gaps[g].span;
        if (span.to - span.from < SHORTEST_GAP)
            continue;
        move_volatility(state, series, span);
        if (model->spec.errors != DFM_STUDENT || span.to == model->months)
            continue;
        if (span.to - span.from > LAST_MONTHS)
            span.from = span.to - LAST_MONTHS;
        for (int i = 0; i < EXCHANGES; i++)
            move_outlier(state, series, span);
    }
}
