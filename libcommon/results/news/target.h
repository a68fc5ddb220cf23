/* An estimate that the news explains. */
#ifndef RAGGED_RESULTS_NEWS_TARGET_H
#define RAGGED_RESULTS_NEWS_TARGET_H

#include "models/bridge/group.h"
#include "panel/aggregation.h"

/* A multiple of the factor model's estimate of a cell, some rows before a target's last. */
typedef struct {
    int back, process;
    double weight;
} TargetTerm;

/* A weighted sum of one process over some rows of the new panel. */
typedef struct {
    int process;
    bool period; /* named with its date; otherwise the cell of the month in question */
    Weights weights;

    /* Its estimate is the constant plus the terms: its own cells, or if pooled many series'. */
    bool pooled;
    double constant;
    TargetTerm *terms;
    int n_terms;
} Target;

/* Once the process and the weights are set. */
void target_set_terms(Target *target, const Pooling *pooling, const Pattern *pattern);
void target_free(Target *target);

static inline int target_last_row(const Target *target)
{
    return target->weights.first + target->weights.count - 1;
}

/* Of any cell that its estimate weighs. */
int target_first_row(const Target *target);

/* A term's place in a grid of this width. */
static inline size_t target_cell(const Target *target, int term, int processes)
{
    return (size_t)(target_last_row(target) - target->terms[term].back) * processes +
           target->terms[term].process;
}

/* The sum of the terms, without the constant. */
double target_value(const Target *target, const double *grid, int processes);

/* The pooled period of a series that ends in a row, or -1. */
int pooled_period(const Pooling *pooling, const Pattern *pattern, int series, int row);

#endif
