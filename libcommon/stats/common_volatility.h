/*
 * One log-volatility for a whole vector of errors (Carriero, Clark and Marcellino 2016): a
 * stationary AR(1) with mean 0, where squares_t / exp(h_t) is chi-squared with `dimension` degrees.
 */
#ifndef RAGGED_STATS_COMMON_VOLATILITY_H
#define RAGGED_STATS_COMMON_VOLATILITY_H

#include "base/random.h"

typedef struct {
    int length, dimension;
    const double *squares;
    double phi, sigma2; /* the AR coefficient, and the variance of the shocks */
} CommonVolatility;

/* The diagonal of the precision of an AR(1) with unit shocks; beside it lies -phi. */
static inline double ar1_diagonal(double phi, int t, int length)
{
    return 1 + phi * phi * ((t > 0) + (t < length - 1) - 1);
}

static inline double ar1_row_sum(double phi, int t, int length)
{
    return ar1_diagonal(phi, t, length) - phi * ((t > 0) + (t < length - 1));
}

/*
 * Updates the path by accept-reject Metropolis-Hastings (Chan 2020), in blocks whose boundaries
 * are random. Returns the share of the periods whose proposal was accepted.
 */
double common_volatility_draw(const CommonVolatility *law, double *h, Random *random);

#endif
