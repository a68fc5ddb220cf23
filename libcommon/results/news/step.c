#include "results/news/step.h"

#include "models/dfm/spec.h"

#include <cblas.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>

/* The reach of a target that is not a function of a few months of the factors. */
enum { UNBOUNDED = INT_MAX };

struct Step {
    Smoother *smoother;
    const Parameters *parameters;
    const Pair *pair;
    const double *from, *to;
    int *reach;     /* [target] how many months of the factors, back from the pair's, it needs */
    int window;     /* the months that are traced */
    double *traced; /* [months back][factor][series] shares */
    double *shares; /* [series] */
    Arena arena;
};

/* [series] the last row that a known statement weighs, or -1. A new array. */
static int *last_stated_rows(const Step *step, const Evidence *evidence)
{
    const Sparse *statements = &evidence->statements;
    int *last = NEW(int, step->parameters->series);
    memset(last, -1, step->parameters->series * sizeof *last);
    for (int s = 0; s < statements->lines; s++)
        for (int k = statements->indptr[s];
             k < statements->indptr[s + 1] && smoother_knows(step->smoother, evidence->cells + s);
             k++) {
            const div_t cell = div(statements->indices[k], evidence->processes);
            last[cell.rem] = cell.quot > last[cell.rem] ? cell.quot : last[cell.rem];
        }
    return last;
}

static bool is_observed(const Step *step, int row, int series)
{
    return row >= 0 &&
           smoother_knows(step->smoother, parameters_cell(step->parameters, row, series));
}

/* Beyond its last observations, a series' error depends on no others if they fill its lags. */
static int reach_of(const Step *step, const Target *target, const int *last_stated)
{
    const int row = step->pair->row, i = target->process, lags = step->parameters->lags;
    if (i >= step->parameters->series)
        return 1;
    int last = step->parameters->months - 1;
    while (last >= 0 && !is_observed(step, last, i))
        last--;
    bool bounded = !target->period && !target->pooled && last < row && last_stated[i] <= last;
    for (int lag = 0; lag < lags; lag++)
        bounded = bounded && is_observed(step, last - lag, i);
    return bounded ? row - last + lags : UNBOUNDED;
}

/* The window that takes the fewest traces: its own, and one for each target that it misses. */
static int best_window(const Step *step)
{
    const int targets = step->pair->n_targets, factors = step->parameters->factors;
    int best = 0, least = targets;
    for (int window = 1; window * factors < targets && window <= step->pair->row + 1; window++) {
        int traces = window * factors;
        for (int target = 0; target < targets; target++)
            traces += step->reach[target] > window;
        if (traces < least) {
            best = window;
            least = traces;
        }
    }
    return best;
}

Step *step_new(Smoother *larger, const Parameters *parameters, const Evidence *evidence,
               const Pair *pair)
{
    Step *step = NEW(Step, 1);
    *step = (Step){.smoother = larger, .parameters = parameters, .pair = pair};
    step->reach = ARENA_NEW(&step->arena, int, pair->n_targets);
    int *last_stated = last_stated_rows(step, evidence);
    for (int target = 0; target < pair->n_targets; target++)
        step->reach[target] = reach_of(step, &pair->targets[target], last_stated);
    free(last_stated);
    step->window = best_window(step);
    step->traced = ARENA_NEW(&step->arena, double,
                             (size_t)step->window * parameters->factors * parameters->series);
    step->shares = ARENA_NEW(&step->arena, double, parameters->series);
    return step;
}

void step_free(Step *step)
{
    if (!step)
        return;
    smoother_free(step->smoother);
    arena_free(&step->arena);
    free(step);
}

Smoother *step_smoother(const Step *step)
{
    return step->smoother;
}

static double *traced(const Step *step, int back, int factor)
{
    const Parameters *sizes = step->parameters;
    return step->traced + ((size_t)back * sizes->factors + factor) * sizes->series;
}

void step_set_move(Step *step, const double *from, const double *to)
{
    step->from = from;
    step->to = to;
    smoother_set_move(step->smoother, from, to);
    for (int back = 0; back < step->window; back++)
        for (int j = 0; j < step->parameters->factors; j++) {
            const int process = step->parameters->series + j;
            const Target factor = {.process = process,
                                   .weights = {step->pair->row - back, 1, (double[]){1}},
                                   .terms = &(TargetTerm){0, process, 1},
                                   .n_terms = 1};
            smoother_shares(step->smoother, &factor, traced(step, back, j));
        }
}

/* Adds the shares in `weight` times a series' common component, some months back. */
static void add_common(Step *step, int series, int back, double weight)
{
    const int n = step->parameters->series, k = step->parameters->factors;
    cblas_dgemv(CblasRowMajor, CblasTrans, k, n, weight, traced(step, back, 0), n,
                step->parameters->loading + (size_t)series * k, 1, 1, step->shares, 1);
}

/*
 * The series is its common component plus its error, which is extrapolated from its last values
 * less their common components. Its own share is what the others leave of its move.
 */
static void combine_traces(Step *step, const Target *target, int reach)
{
    const Parameters *parameters = step->parameters;
    const int i = target->process, lags = parameters->lags, gap = reach - lags;
    const double *ar = parameters->ar + (size_t)i * lags;
    double weight[MAX_LAGS + 1] = {lags >
                                   0}; /* of each lagged error, one month further each time */
    for (int month = 0; month < gap; month++) {
        const double newest = weight[0];
        for (int lag = 0; lag < lags; lag++)
            weight[lag] = newest * ar[lag] + weight[lag + 1];
    }
    memset(step->shares, 0, parameters->series * sizeof *step->shares);
    add_common(step, i, 0, 1);
    for (int lag = 0; lag < lags; lag++)
        add_common(step, i, gap + lag, -weight[lag]);
    double own = target_value(target, step->to, parameters->processes) -
                 target_value(target, step->from, parameters->processes);
    for (int other = 0; other < parameters->series; other++)
        own -= other == i ? 0 : step->shares[other];
    step->shares[i] = own;
}

void step_add_shares(Step *step, int target, double *by_series)
{
    const Target *chosen = &step->pair->targets[target];
    const int n = step->parameters->series;
    const double *shares = step->shares;
    if (step->reach[target] > step->window)
        smoother_shares(step->smoother, chosen, step->shares);
    else if (chosen->process >= n)
        shares = traced(step, 0, chosen->process - n);
    else
        combine_traces(step, chosen, step->reach[target]);
    cblas_daxpy(n, 1, shares, 1, by_series, 1);
}
