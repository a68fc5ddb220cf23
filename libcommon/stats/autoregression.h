/* Autoregressive coefficients from a Gaussian conditional, restricted to a region. */
#ifndef RAGGED_STATS_AUTOREGRESSION_H
#define RAGGED_STATS_AUTOREGRESSION_H

#include "base/random.h"

enum { MAX_LAGS = 12 };

typedef enum {
    AR_BELOW_ONE, /* each coefficient is below 1 in size */
    AR_STATIONARY /* every root lies outside the unit circle */
} ArRegion;

bool autoregression_allowed(ArRegion region, int lags, const double *coefficient);

/*
 * Updates `coefficient`, which lies in the region, under N(K^-1 rhs, K^-1) restricted to it.
 * K is `precision`, as in gauss/small.h; it and `rhs` are overwritten. With an `overrelaxation` r,
 * the update has a correlation of -r with the old value, unless the region's bound is near.
 */
void autoregression_draw(ArRegion region, int lags, double *precision, double *rhs,
                         double overrelaxation, double *coefficient, Random *random);

#endif
