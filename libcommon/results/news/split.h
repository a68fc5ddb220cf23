/* The move of conditional means from old data to new, traced to the values that changed. */
#ifndef RAGGED_RESULTS_NEWS_SPLIT_H
#define RAGGED_RESULTS_NEWS_SPLIT_H

#include "results/news/evidence.h"

typedef struct Split Split;

/* Of one target, whose release and revision sum to after - before. */
typedef struct {
    double before, after;
    const double *release, *revision; /* [series] good until the next call */
} Move;

/*
 * The arguments must outlive the Split. `forecast` is NULL, or has the old run's mean of each item,
 * NaN where it has none.
 */
Split *split_new(const Parameters *parameters, const Evidence *evidence, const Pair *pair,
                 const double *forecast);
void split_free(Split *split);

/* Must follow each change of the parameters. */
bool split_update(Split *split, Error *error);

/* A released item's forecast, given the old data as revised. */
double split_expected(const Split *split, size_t item);

Move split_move(Split *split, int target);

#endif
