/* The move of conditional means from old data to new, traced to the values that changed. */
#ifndef RAGGED_RESULTS_NEWS_SPLIT_H
#define RAGGED_RESULTS_NEWS_SPLIT_H

#include "results/news/evidence.h"

typedef struct Split Split;

/* Of one target. With one set of variances, its release and revision sum to after - before. */
typedef struct {
    double before, after;
    const double *release, *revision; /* [series] good until the next call */
} Move;

/*
 * The arguments must outlive the Split. The old data are weighed by `earlier` and the new by
 * `later`, which is the same object or differs only in its variances.
 */
Split *split_new(const Parameters *earlier, const Parameters *later, const Evidence *evidence,
                 const Pair *pair);
void split_free(Split *split);

/* Must follow each change of the parameters. */
bool split_update(Split *split, Error *error);

/* A released item's forecast, given the old data as revised. */
double split_expected(const Split *split, size_t item);

Move split_move(Split *split, int target);

#endif
