/*
 * The data pass through four stages: old; without the values since withdrawn; revised; new. Adding
 * values moves a mean by their weights in the larger set times their forecast errors in the smaller
 * (Banbura and Modugno's "news"), and revising them moves it by their weights times the revisions.
 */
#include "models/news/split.h"

#include "models/news/smoother.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { OLD, KEPT, REVISED, NEW_DATA, STAGES };

struct Split {
    const double *old, *new;
    int series, processes;
    size_t cells;
    Smoother *of_old; /* NULL if nothing was withdrawn */
    Smoother *of_common, *of_new;
    double *filled[STAGES], *weights; /* grids */
    double *release, *revision;
    Arena arena;
};

Split *split_new(const Parameters *sizes, const double *old, const double *new)
{
    Split *split = NEW(Split, 1);
    *split = (Split){.old = old,
                     .new = new,
                     .series = sizes->series,
                     .processes = sizes->processes,
                     .cells = parameters_grid_length(sizes)};
    for (int stage = 0; stage < STAGES; stage++)
        split->filled[stage] = ARENA_NEW(&split->arena, double, split->cells);
    split->weights = ARENA_NEW(&split->arena, double, split->cells);
    split->release = ARENA_NEW(&split->arena, double, split->series);
    split->revision = ARENA_NEW(&split->arena, double, split->series);

    double *common = NEW(double, split->cells);
    bool withdrawn = false;
    for (size_t cell = 0; cell < split->cells; cell++) {
        common[cell] = isnan(old[cell]) ? NAN : new[cell];
        withdrawn = withdrawn || (!isnan(old[cell]) && isnan(new[cell]));
    }
    split->of_old = withdrawn ? smoother_new(sizes, old) : NULL;
    split->of_common = smoother_new(sizes, common);
    split->of_new = smoother_new(sizes, new);
    free(common);
    return split;
}

void split_free(Split *split)
{
    if (!split)
        return;
    smoother_free(split->of_old);
    smoother_free(split->of_common);
    smoother_free(split->of_new);
    arena_free(&split->arena);
    free(split);
}

bool split_update(Split *split, const Parameters *parameters, Error *error)
{
    if ((split->of_old && !smoother_update(split->of_old, parameters, error)) ||
        !smoother_update(split->of_common, parameters, error) ||
        !smoother_update(split->of_new, parameters, error))
        return false;
    smoother_fill(split->of_old ? split->of_old : split->of_common, split->old, split->filled[OLD]);
    smoother_fill(split->of_common, split->old, split->filled[KEPT]);
    smoother_fill(split->of_common, split->new, split->filled[REVISED]);
    smoother_fill(split->of_new, split->new, split->filled[NEW_DATA]);
    return true;
}

const double *split_expected(const Split *split)
{
    return split->filled[REVISED];
}

/* Adds each series' share in the step from the stage before to this one. */
static void add_step(Split *split, int stage, Smoother *larger, size_t target, double *by_series)
{
    smoother_weights(larger, target, split->weights);
    const double *from = split->filled[stage - 1], *to = split->filled[stage];
    for (size_t row = 0; row < split->cells; row += split->processes)
#pragma omp simd
        for (int i = 0; i < split->series; i++)
            by_series[i] += split->weights[row + i] * (to[row + i] - from[row + i]);
}

Move split_move(Split *split, size_t target_cell)
{
    memset(split->release, 0, split->series * sizeof *split->release);
    memset(split->revision, 0, split->series * sizeof *split->revision);
    if (split->of_old)
        add_step(split, KEPT, split->of_old, target_cell, split->revision);
    add_step(split, REVISED, split->of_common, target_cell, split->revision);
    add_step(split, NEW_DATA, split->of_new, target_cell, split->release);
    return (Move){.before = split->filled[OLD][target_cell],
                  .after = split->filled[NEW_DATA][target_cell],
                  .release = split->release,
                  .revision = split->revision};
}
