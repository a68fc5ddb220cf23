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

/* Either twin, when high, bears the squared innovations of both. */
static void pair_up(const DfmState *const *states, int count, int a, int b, DfmRivalFits *rivals)
{
    rivals->series[0] = a;
    rivals->series[1] = b;
    for (int t = rivals->span.from; t < rivals->span.to; t++) {
        double squares = 0;
        for (int c = 0; c < count; c++)
            for (int twin = 0; twin < 2; twin++) {
                const int i = rivals->series[twin];
                const double u = CELL(states[c], u, i, t) * CELL(states[c], shrink, i, t);
                squares += u * u / count;
            }
        rivals->high_variance[t] = rivals->high_variance[rivals->months + t] = squares;
    }
}

/* Its geometric mean over the states, for whichever twin is the quiet one in each. */
static double excess_of_the_quiet(const DfmRivalFits *rivals, const DfmState *const *states,
                                  int count)
{
    double sum = 0;
    for (int c = 0; c < count; c++)
        sum += log(
            fmax(dfm_rival_excess(rivals, states[c], 0), dfm_rival_excess(rivals, states[c], 1)));
    return exp(sum / count);
}

void dfm_find_twins(const DfmState *const *states, int count, Span shock, DfmRivalFits *rivals)
{
    const DfmModel *model = states[0]->model;
    double(*row)[MAX_FACTORS] = memory_array((size_t)model->processes, sizeof *row);
    const bool whitened = whiten_loadings(states[0], row);
    int first = 0, second = 0;
    double most_excess = 400; /* at first the least that counts: 20 standard deviations */
    rivals->span = shock;
    for (int b = 0; whitened && b < model->series; b++)
        for (int a = 0; a < b; a++) {
            if (!are_twins(model->factors, row[a], row[b]))
                continue;
            pair_up(states, count, a, b, rivals);
            const double excess = excess_of_the_quiet(rivals, states, count);
            if (excess > most_excess) {
                most_excess = excess;
                first = a;
                second = b;
            }
        }
    free(row);
    pair_up(states, count, first, second, rivals);
    rivals->sides = first == second ? 0 : 2;
    rivals->top_share = 0.2; /* enough for the spike to pass over by itself */
    rivals->steepness = 5;
    /* What lags most is cheap to move: the twins' loadings, and all volatilities in the shock. */
    rivals->cadence = (DfmCadence){.sweep = 48, .series = 6};
}
