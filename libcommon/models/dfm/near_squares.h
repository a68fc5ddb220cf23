/* How much of the squared innovations around each month is real, and how much the floor added. */
#ifndef RAGGED_MODELS_DFM_NEAR_SQUARES_H
#define RAGGED_MODELS_DFM_NEAR_SQUARES_H

#include "models/dfm/model.h"

/* One tile's, from month 0. Only months of the span that have a floor count. */
typedef struct {
    Span span;
    const Lanes *u, *root, *floor;
    Lanes real_share; /* of the floor, which stands for the data's rounding */
} FlooredInnovations;

/* Weighted sums of standardised squares. */
typedef struct {
    Lanes real, added;
} NearSquares;

/* Fills `near` for each month from 0 to the span's end. */
typedef void FindNearSquares(const FlooredInnovations *innovations, NearSquares *near);
DECLARE_KERNEL(FindNearSquares, near_squares);

#endif
