#include "results/news/target.h"

#include <stdlib.h>

int pooled_period(const Pooling *pooling, const Pattern *pattern, int series, int row)
{
    for (int p = 0; p < pooling->periods; p++)
        if (pattern->cell_series[pooling->cell[p]] == series &&
            pattern->cell_time[pooling->cell[p]] == row)
            return p;
    return -1;
}

static void add_term(Target *target, TargetTerm term)
{
    if (term.weight == 0 || term.back > target_last_row(target))
        return;
    target->terms = memory_resize(target->terms, target->n_terms + 1, sizeof term);
    target->terms[target->n_terms++] = term;
}

void target_set_terms(Target *target, const Pooling *pooling, const Pattern *pattern)
{
    const int period = pooled_period(pooling, pattern, target->process, target_last_row(target));
    const Weights *own = &target->weights;
    target->pooled = period >= 0;
    for (int k = 0; !target->pooled && k < own->count; k++)
        add_term(target, (TargetTerm){own->count - 1 - k, target->process, own->weight[k]});
    if (!target->pooled)
        return;
    target->constant = pooling->constant[period];
    for (int k = 0; k < pooling->reach * pooling->series; k++)
        add_term(target, (TargetTerm){k / pooling->series, k % pooling->series,
                                      pooling_effects(pooling, period)[k]});
}

void target_free(Target *target)
{
    free(target->weights.weight);
    free(target->terms);
}

int target_first_row(const Target *target)
{
    int back = target->weights.count - 1;
    for (int k = 0; k < target->n_terms; k++)
        back = target->terms[k].back > back ? target->terms[k].back : back;
    return target_last_row(target) - back;
}

double target_value(const Target *target, const double *grid, int processes)
{
    double sum = 0;
    for (int k = 0; k < target->n_terms; k++)
        sum += target->terms[k].weight * grid[target_cell(target, k, processes)];
    return sum;
}
