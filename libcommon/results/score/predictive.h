/*
 * Predictive distributions and their continuous ranked probability score against an outcome y,
 *     CRPS = E|X - y| - E|X - X'| / 2.
 */
#ifndef RAGGED_RESULTS_SCORE_PREDICTIVE_H
#define RAGGED_RESULTS_SCORE_PREDICTIVE_H

#include "stats/diagnostics.h"

#include <stddef.h>

typedef struct {
    double mean, quantiles[N_QUANTILES];
    double crps; /* NaN if the outcome is */
} Predictive;

/* The empirical distribution of count > 0 finite draws. */
Predictive predictive_of_draws(const double *draws, size_t count, double outcome);

Predictive predictive_of_normal(double mean, double sd, double outcome);

/* Each runs from this one of QUANTILE_LEVELS to its mirror image. */
typedef enum { BAND_90, BAND_68 } CentralBand;

static inline bool predictive_covers(const Predictive *predictive, CentralBand band, double value)
{
    return predictive->quantiles[band] <= value &&
           value <= predictive->quantiles[N_QUANTILES - 1 - band];
}

#endif
