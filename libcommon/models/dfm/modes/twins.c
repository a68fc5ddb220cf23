#include "models/dfm/modes/twins.h"

#include "gauss/small.h"

#include <math.h>
#include <stdlib.h>

/* Each process' loadings, scaled and turned so that the factors' precision in a usual month is I.
 */
static bool whiten_loadings(const DfmState *state, double (*row)[MAX_FACTORS])
{
    const DfmModel *model = state->model;
    const int k = model->factors;
    double precision[MAX_FACTORS * MAX_FACTORS] = {0};
    for (int i = 0; i < model->processes; i++) {
        double level = 0, seen = 0;
        for (int t = 0; t < model->months; t++) {
            level += CELL(state, h, i, t) / (float)model->months;
            seen += *dfm_cell(model, model->tied, i, t) / (float)model->months;
        }
        for (int a = 0; a < k; a++) {
            row[i][a] = state->process[i].loading[a] * sqrt(seen * exp(-level));
            for (int b = 0; b <= a; b++)
                precision[a * k + b] += row[i][a] * row[i][b];
        }
    }
    if (!small_factor(k, precision))
        return false;
    for (int i = 0; i < model->series; i++)
        small_solve(k, precision, row[i]);
    return true;
}

/* Whether two series' residuals are strongly correlated, once the factors are fitted to them. */
static bool are_twins(int k, const double *a, const double *b)
{
    const double least_correlation = 0.4;
    return fabs(small_dot(k, a, b)) >
           least_correlation * sqrt((1 - small_dot(k, a, a)) * (1 - small_dot(k, b, b)));
}

static DfmTwins measure_quarrel(const DfmState *const *states, int count, Span shock, int a, int b)
{
    DfmTwins twins = {.count = 2, .series = {a, b}, .shock = shock};
    for (int c = 0; c < count; c++)
        for (int t = shock.from; t < shock.to; t++)
            for (int twin = 0; twin < 2; twin++) {
                const int i = twins.series[twin];
                const double u = CELL(states[c], u, i, t) * CELL(states[c], shrink, i, t);
                twins.quarrel[t - shock.from] += u * u / count;
            }
    return twins;
}

/* The quarrel in units of one twin's variance: small for the twin that bears it. */
static double strain(const DfmTwins *twins, const DfmState *state, int twin)
{
    double sum = 0;
    for (int t = twins->shock.from; t < twins->shock.to; t++)
        sum += twins->quarrel[t - twins->shock.from] * exp(-CELL(state, h, twins->series[twin], t));
    return sum;
}

/* Its geometric mean over the states, for whichever twin is the quiet one in each. */
static double strain_on_the_quiet(const DfmTwins *twins, const DfmState *const *states, int count)
{
    double sum = 0;
    for (int c = 0; c < count; c++)
        sum += log(fmax(strain(twins, states[c], 0), strain(twins, states[c], 1)));
    return exp(sum / count);
}

DfmTwins dfm_find_twins(const DfmState *const *states, int count, Span shock)
{
    const DfmModel *model = states[0]->model;
    double(*row)[MAX_FACTORS] = memory_array((size_t)model->processes, sizeof *row);
    const bool whitened = whiten_loadings(states[0], row);
    DfmTwins found = {.shock = shock};
    double most_strain = 400; /* at first the least that counts: 20 standard deviations */
    for (int b = 0; whitened && b < model->series; b++)
        for (int a = 0; a < b; a++) {
            if (!are_twins(model->factors, row[a], row[b]))
                continue;
            const DfmTwins twins = measure_quarrel(states, count, shock, a, b);
            const double on_the_quiet = strain_on_the_quiet(&twins, states, count);
            if (on_the_quiet > most_strain) {
                most_strain = on_the_quiet;
                found = twins;
            }
        }
    free(row);
    return found;
}

static int bearer(const void *context, const DfmState *state)
{
    return strain(context, state, 1) < strain(context, state, 0);
}

/*
 * The first bearer's prop, as a share of the quarrel. It goes up at once, which takes little work
 * under a spike, and comes down in the second half; mirrored, it raises the other twin in the
 * first. A tenth of the quarrel is enough for the spike to pass over by itself.
 */
static double prop_share(double progress)
{
    const double ramp = 0.05, full = 0.1, steepness = 5;
    const double raised = fmin(1, fmin(progress / ramp, (1 - ramp - progress) / (0.5 - ramp)));
    return full * expm1(steepness * fmax(0, raised)) / expm1(steepness);
}

static void set_props(const void *context, const DfmCrossing *crossing, double progress,
                      DfmRestraints *restraints)
{
    const DfmTwins *twins = context;
    restraints->props = 0;
    for (int twin = 0; twin < 2; twin++) {
        const double share = prop_share(twin == crossing->from ? progress : 1 - progress);
        for (int t = twins->shock.from; t < twins->shock.to; t++)
            restraints->prop[restraints->props++] =
                (DfmProp){t, twins->series[twin], share * twins->quarrel[t - twins->shock.from]};
    }
}

DfmRoute dfm_twins_route(const DfmTwins *twins)
{
    return (DfmRoute){twins, twins->shock, twins->count, bearer, set_props};
}
