/*
 * The data pass through four stages: old; without the items since withdrawn; revised; new. Adding
 * items moves a mean by their weights in the larger set times their forecast errors in the smaller
 * (Banbura and Modugno's "news"), and revising them moves it by their weights times the revisions.
 *
 * The last stage may have other variances. The step into it then starts from a fifth stage, which
 * has those variances and each release at its forecast; reweighting.h explains the way there.
 */
#include "results/news/split.h"

#include "results/news/reweighting.h"
#include "results/news/step.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { OLD, KEPT, REVISED, NEW_DATA, STAGES };

struct Split {
    const Parameters *earlier, *parameters;
    const Evidence *evidence;
    const Pair *pair;
    Step *into[STAGES];       /* NULL for OLD, and for KEPT if nothing was withdrawn */
    double *trend;            /* [item] */
    double *filled[STAGES];   /* [item] net of the trend */
    double *foreseen;         /* [item] where the step into the new data starts; net of the trend */
    Reweighting *reweighting; /* NULL if all stages have the same variances */
    double *influence;        /* a grid */
    double *release, *revision;
    Arena arena;
};

static Step *step_given(const Split *split, const double *known)
{
    return step_new(smoother_new(split->parameters, split->evidence, known), split->parameters,
                    split->evidence, split->pair);
}

Split *split_new(const Parameters *earlier, const Parameters *later, const Evidence *evidence,
                 const Pair *pair)
{
    Split *split = NEW(Split, 1);
    *split = (Split){.earlier = earlier, .parameters = later, .evidence = evidence, .pair = pair};
    for (int stage = 0; stage < STAGES; stage++)
        split->filled[stage] = ARENA_NEW(&split->arena, double, evidence->items);
    split->foreseen = split->filled[REVISED];
    if (earlier != later) {
        split->foreseen = ARENA_NEW(&split->arena, double, evidence->items);
        split->reweighting = reweighting_new(earlier, later, evidence);
        split->influence = ARENA_NEW(&split->arena, double, evidence->cells);
    }
    split->trend = ARENA_NEW(&split->arena, double, evidence->items);
    split->release = ARENA_NEW(&split->arena, double, later->series);
    split->revision = ARENA_NEW(&split->arena, double, later->series);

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
    reweighting_free(split->reweighting);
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

static bool reweigh(Split *split, Error *error)
{
    reweighting_update(split->reweighting, split->filled[REVISED], split->filled[NEW_DATA]);
    memcpy(split->foreseen, split->filled[REVISED], split->evidence->items * sizeof(double));
    return smoother_fill(step_smoother(split->into[NEW_DATA]), split->foreseen, error);
}

bool split_update(Split *split, Error *error)
{
    Step *const *into = split->into;
    for (int stage = KEPT; stage < STAGES; stage++)
        if (into[stage] &&
            !smoother_update(step_smoother(into[stage]),
                             stage == NEW_DATA ? split->parameters : split->earlier, error))
            return false;
    set_trend(split);
    const double *old = split->evidence->old, *new = split->evidence->new;
    if (!fill(split, OLD, into[KEPT] ? into[KEPT] : into[REVISED], old, error) ||
        !fill(split, KEPT, into[REVISED], old, error) ||
        !fill(split, REVISED, into[REVISED], new, error) ||
        !fill(split, NEW_DATA, into[NEW_DATA], new, error) ||
        (split->reweighting && !reweigh(split, error)))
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
    const double trend = chosen->constant + target_value(chosen, split->trend, width);
    if (split->reweighting) {
        smoother_influence(step_smoother(split->into[NEW_DATA]), chosen, split->influence);
        reweighting_add_shares(split->reweighting, split->influence, split->release,
                               split->revision);
    }
    return (Move){.before = trend + target_value(chosen, split->filled[OLD], width),
                  .after = trend + target_value(chosen, split->filled[NEW_DATA], width),
                  .release = split->release,
                  .revision = split->revision};
}
