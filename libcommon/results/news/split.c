/*
 * The data pass through four stages: old; without the items since withdrawn; revised; new. Adding
 * items moves a mean by their weights in the larger set times their forecast errors in the smaller
 * (Banbura and Modugno's "news"), and revising them moves it by their weights times the revisions.
 *
 * If the old run's own forecasts are given, the errors are measured from those, as revised. The
 * step into the new data then starts from a fifth stage, in which each release equals its forecast.
 */
#include "results/news/split.h"

#include "results/news/step.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { OLD, KEPT, REVISED, NEW_DATA, STAGES };

struct Split {
    const Parameters *parameters;
    const Evidence *evidence;
    const Pair *pair;
    Step *into[STAGES];     /* NULL for OLD, and for KEPT if nothing was withdrawn */
    double *trend;          /* [item] */
    double *filled[STAGES]; /* [item] net of the trend */
    const double *forecast; /* [item] or NULL */
    double *foreseen;       /* [item] where the step into the new data starts; net of the trend */
    double *release, *revision;
    Arena arena;
};

static Step *step_given(const Split *split, const double *known)
{
    return step_new(smoother_new(split->parameters, split->evidence, known), split->parameters,
                    split->evidence, split->pair);
}

Split *split_new(const Parameters *parameters, const Evidence *evidence, const Pair *pair,
                 const double *forecast)
{
    Split *split = NEW(Split, 1);
    *split =
        (Split){.parameters = parameters, .evidence = evidence, .pair = pair, .forecast = forecast};
    for (int stage = 0; stage < STAGES; stage++)
        split->filled[stage] = ARENA_NEW(&split->arena, double, evidence->items);
    split->foreseen =
        forecast ? ARENA_NEW(&split->arena, double, evidence->items) : split->filled[REVISED];
    split->trend = ARENA_NEW(&split->arena, double, evidence->items);
    split->release = ARENA_NEW(&split->arena, double, parameters->series);
    split->revision = ARENA_NEW(&split->arena, double, parameters->series);

    const double *old = evidence->old, *new = evidence->new;
    double *common = NEW(double, evidence->items);
    bool withdrawn = false;
    for (size_t item = 0; item < evidence->items; item++) {
        common[item] = isnan(old[item]) ? NAN : new[item];
        withdrawn = withdrawn || (!isnan(old[item]) && isnan(new[item]));
    }
    split->into[KEPT] = withdrawn ? step_given(split, old) : NULL;
    split->into[REVISED] = step_given(split, common);
    split->into[NEW_DATA] = step_given(split, new);
    free(common);
    return split;
}

void split_free(Split *split)
{
    if (!split)
        return;
    for (int stage = 0; stage < STAGES; stage++)
        step_free(split->into[stage]);
    arena_free(&split->arena);
    free(split);
}

static void set_trend(Split *split)
{
    const Parameters *parameters = split->parameters;
    const Evidence *evidence = split->evidence;
    for (int t = 0; t < parameters->months; t++)
        for (int j = 0; j < parameters->trends; j++)
            split->trend[parameters_cell(parameters, t, parameters->trend_series[j])] =
                parameters->trend[t * parameters->trends + j];
    for (int s = 0; s < evidence->statements.lines; s++)
        split->trend[evidence->cells + s] = sparse_dot(&evidence->statements, s, split->trend);
}

static bool fill(Split *split, int stage, const Step *step, const double *values, Error *error)
{
    for (size_t item = 0; item < split->evidence->items; item++)
        split->filled[stage][item] = values[item] - split->trend[item];
    return smoother_fill(step_smoother(step), split->filled[stage], error);
}

static bool foresee(Split *split, Error *error)
{
    const Evidence *evidence = split->evidence;
    for (size_t item = 0; item < evidence->items; item++) {
        const double gap = split->forecast[item] - split->trend[item] - split->filled[OLD][item];
        const bool released = isnan(evidence->old[item]) && !isnan(gap);
        split->foreseen[item] = split->filled[REVISED][item] + (released ? gap : 0);
    }
    return smoother_fill(step_smoother(split->into[NEW_DATA]), split->foreseen, error);
}

bool split_update(Split *split, Error *error)
{
    Step *const *into = split->into;
    for (int stage = KEPT; stage < STAGES; stage++)
        if (into[stage] && !smoother_update(step_smoother(into[stage]), split->parameters, error))
            return false;
    set_trend(split);
    const double *old = split->evidence->old, *new = split->evidence->new;
    if (!fill(split, OLD, into[KEPT] ? into[KEPT] : into[REVISED], old, error) ||
        !fill(split, KEPT, into[REVISED], old, error) ||
        !fill(split, REVISED, into[REVISED], new, error) ||
        !fill(split, NEW_DATA, into[NEW_DATA], new, error) ||
        (split->forecast && !foresee(split, error)))
        return false;
    for (int stage = KEPT; stage < STAGES; stage++)
        if (into[stage])
            step_set_move(into[stage],
                          stage == NEW_DATA ? split->foreseen : split->filled[stage - 1],
                          split->filled[stage]);
    return true;
}

double split_expected(const Split *split, size_t item)
{
    return split->foreseen[item] + split->trend[item];
}

Move split_move(Split *split, int target)
{
    memset(split->release, 0, split->parameters->series * sizeof *split->release);
    memset(split->revision, 0, split->parameters->series * sizeof *split->revision);
    for (int stage = KEPT; stage < STAGES; stage++)
        if (split->into[stage])
            step_add_shares(split->into[stage], target,
                            stage == NEW_DATA ? split->release : split->revision);
    const Target *chosen = &split->pair->targets[target];
    const int width = split->parameters->processes;
    const double trend = target_value(chosen, split->trend, width);
    const double skipped = target_value(chosen, split->foreseen, width) -
                           target_value(chosen, split->filled[REVISED], width);
    return (Move){.before = trend + target_value(chosen, split->filled[OLD], width) + skipped,
                  .after = trend + target_value(chosen, split->filled[NEW_DATA], width),
                  .release = split->release,
                  .revision = split->revision};
}
