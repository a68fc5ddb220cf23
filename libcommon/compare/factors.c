#include "compare/factors.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

const char *factor_anchor(const Run *run, int factor)
{
    return run->method.anchors.count ? run->method.anchors.items[factor] : "";
}

/* NaN outside the run's periods. */
static Belief belief_in(const Run *run, int period, int factor)
{
    const FactorEstimate f = run_factor(run, period, factor);
    return (Belief){f.mean,     f.sd, f.low, f.high, monte_carlo_error(f.mean, f.sd, f.ess),
                    f.converged};
}

static int latest_shared(const RunPair *runs)
{
    const int a = runs->of[SIDE_A]->period, b = runs->of[SIDE_B]->period;
    return a < b ? a : b;
}

/* Of two factors' posterior means, over the periods in which both runs have data. */
typedef struct {
    double mean[N_SIDES], sd[N_SIDES], correlation;
} Moments;

static Moments moments_of(const RunPair *runs, const int factor[N_SIDES])
{
    const Run *a = runs->of[SIDE_A], *b = runs->of[SIDE_B];
    double n = 0, sum[N_SIDES] = {0}, squares[N_SIDES] = {0}, products = 0;
    for (int period = a->first; period <= latest_shared(runs); period += a->step) {
        const double x[N_SIDES] = {run_factor(a, period, factor[SIDE_A]).mean,
                                   run_factor(b, period, factor[SIDE_B]).mean};
        if (a->frequency != b->frequency || isnan(x[SIDE_B]))
            continue;
        n++;
        products += x[SIDE_A] * x[SIDE_B];
        for (Side side = 0; side < N_SIDES; side++) {
            sum[side] += x[side];
            squares[side] += x[side] * x[side];
        }
    }
    Moments m = {{NAN, NAN}, {NAN, NAN}, NAN};
    if (n < 3)
        return m;
    for (Side side = 0; side < N_SIDES; side++) {
        m.mean[side] = sum[side] / n;
        m.sd[side] = sqrt(squares[side] / n - m.mean[side] * m.mean[side]);
    }
    m.correlation =
        (products / n - m.mean[SIDE_A] * m.mean[SIDE_B]) / (m.sd[SIDE_A] * m.sd[SIDE_B]);
    return m;
}

static bool share_anchor(const RunPair *runs, int i, int j)
{
    const char *anchor = factor_anchor(runs->of[SIDE_A], i);
    return *anchor && strcmp(anchor, factor_anchor(runs->of[SIDE_B], j)) == 0;
}

static bool is_paired(const FactorContrasts *contrasts, int i, int j)
{
    for (int k = 0; k < contrasts->n_pairs; k++)
        if (contrasts->pairs[k].of[SIDE_A] == i || contrasts->pairs[k].of[SIDE_B] == j)
            return true;
    return false;
}

/*
 * The higher the sooner; 0 for never. A factor may have left its anchor, so a shared one comes
 * first only if the two are also alike.
 */
static double merit_of(const RunPair *runs, FactorPair *pair)
{
    const bool anchored = share_anchor(runs, pair->of[SIDE_A], pair->of[SIDE_B]);
    const double closeness = fabs(pair->correlation);
    pair->by_anchor = anchored && pair->correlation > -LEAST_CORRELATION;
    if (closeness >= LEAST_CORRELATION)
        return 1 + pair->by_anchor + closeness;
    return pair->by_anchor;
}

/* The best pair among the factors that are still free. False if there is none. */
static bool add_best(FactorContrasts *contrasts, const RunPair *runs)
{
    const int rows = runs->of[SIDE_A]->n_factors, columns = runs->of[SIDE_B]->n_factors;
    FactorPair best = {0};
    double highest = 0;
    for (int k = 0; k < rows * columns; k++) {
        FactorPair pair = {{k / columns, k % columns}, .correlation = contrasts->correlation[k]};
        const double merit = merit_of(runs, &pair);
        if (merit > highest && !is_paired(contrasts, pair.of[SIDE_A], pair.of[SIDE_B])) {
            highest = merit;
            best = pair;
        }
    }
    if (highest > 0)
        contrasts->pairs[contrasts->n_pairs++] = best;
    return highest > 0;
}

static int by_factor_of_a(const void *first, const void *second)
{
    return ((const FactorPair *)first)->of[SIDE_A] - ((const FactorPair *)second)->of[SIDE_A];
}

static void pair_factors(FactorContrasts *contrasts, const RunPair *runs)
{
    const int rows = runs->of[SIDE_A]->n_factors, columns = runs->of[SIDE_B]->n_factors;
    contrasts->correlation = NEW(double, rows *columns);
    contrasts->pairs = NEW(FactorPair, rows);
    for (int k = 0; k < rows * columns; k++)
        contrasts->correlation[k] = moments_of(runs, (int[]){k / columns, k % columns}).correlation;
    while (add_best(contrasts, runs))
        continue;
    qsort(contrasts->pairs, contrasts->n_pairs, sizeof *contrasts->pairs, by_factor_of_a);
}

/* Periods first .. last, as far as both runs have them. None if the factors are unlike here. */
static void add_contrasts(FactorContrasts *contrasts, const RunPair *runs, FactorPair *pair,
                          int first, int last)
{
    const Run *a = runs->of[SIDE_A], *b = runs->of[SIDE_B];
    double scale = 1, shift = 0;
    if (!pair->by_anchor) {
        const Moments m = moments_of(runs, pair->of);
        if (!(fabs(m.correlation) >= LEAST_CORRELATION))
            return;
        scale = copysign(m.sd[SIDE_A] / m.sd[SIDE_B], m.correlation);
        shift = m.mean[SIDE_A] - scale * m.mean[SIDE_B];
    }
    for (int period = first; period <= last; period += a->step) {
        const Contrast contrast =
            contrast_between(belief_in(a, period, pair->of[SIDE_A]),
                             belief_restate(belief_in(b, period, pair->of[SIDE_B]), shift, scale));
        if (!isfinite(contrast.difference))
            continue;
        contrasts->items[contrasts->count++] =
            (FactorContrast){runs, pair, period, period == latest_shared(runs), contrast};
        tally_add(&pair->tally, &contrast);
        tally_add(&contrasts->tally, &contrast);
    }
}

FactorContrasts factor_contrasts_find(const Pairs *pairs)
{
    FactorContrasts contrasts = {0};
    pair_factors(&contrasts, pairs->lead);
    const Run *lead = pairs->lead->of[SIDE_A];
    contrasts.items = NEW(FactorContrast, (pairs->count + lead->n_periods) * contrasts.n_pairs);
    for (FactorPair *pair = contrasts.pairs; pair < contrasts.pairs + contrasts.n_pairs; pair++)
        FOR_EACH_PAIR (runs, pairs) {
            const bool whole = runs == pairs->lead;
            add_contrasts(&contrasts, runs, pair, whole ? lead->first : latest_shared(runs),
                          whole ? run_period_at(lead, lead->n_periods - 1) : latest_shared(runs));
        }
    return contrasts;
}

void factor_contrasts_free(FactorContrasts *contrasts)
{
    free(contrasts->correlation);
    free(contrasts->pairs);
    free(contrasts->items);
}
