/*
 * For *.simd.c files only. The expected Hessian of a log-volatility path is tridiagonal, and away
 * from the ends its Cholesky factor is the constant filter sqrt(pivot) (1 - decay * lag).
 */
#ifndef RAGGED_STATS_VOLATILITY_FILTER_H
#define RAGGED_STATS_VOLATILITY_FILTER_H

#include "base/vector.h"

/* pivot * decay = 1 / sigma2, and pivot * (1 - decay)^2 = 1/2, the information in a month. */
INLINE Vec filter_decay(Vec sigma2)
{
    return 1 / (1 + sigma2 / 4 + vec_sqrt(sigma2 / 2 + sigma2 * sigma2 / 16));
}

#endif
