/* The move of conditional means from old data to new, traced to the values that changed. */
#ifndef RAGGED_MODELS_NEWS_SPLIT_H
#define RAGGED_MODELS_NEWS_SPLIT_H

#include "base/error.h"
#include "models/news/parameters.h"

typedef struct Split Split;

/* Of one target, whose release and revision sum to after - before. */
typedef struct {
    double before, after;
    const double *release, *revision; /* [series] good until the next call */
} Move;

/* Two grids in the same units, NaN where unknown, which must outlive the Split. */
Split *split_new(const Parameters *sizes, const double *old, const double *new);
void split_free(Split *split);

/* Must precede the rest. */
bool split_update(Split *split, const Parameters *parameters, Error *error);

/* A grid: each cell's conditional mean given the old data as revised. */
const double *split_expected(const Split *split);

Move split_move(Split *split, size_t target_cell);

#endif
