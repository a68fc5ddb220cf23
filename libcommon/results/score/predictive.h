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
    double below_zero; /* the probability of a negative value */
    /* These are NaN if the outcome is. */
    double crps;
    double log_score; /* the log of the density at the outcome */
    double pit;       /* the probability of the outcome or less */
} Predictive;

/* The empirical distribution of count > 0 finite draws. It has no density, so no log score. */
Predictive predictive_of_draws(const double *draws, size_t count, double outcome);

/*
 * The log of a kernel estimate of the draws' density, with Silverman's rule for the kernel's sd.
 * The kernel is logistic: beyond the last draw a normal one would fall far faster than the truth.
 * NaN if the draws are all equal.
 */
double predictive_log_score(const double *draws, size_t count, double outcome);

Predictive predictive_of_normal(double mean, double sd, double outcome);

/* Each runs from this one of QUANTILE_LEVELS to its mirror image. */
typedef enum { BAND_90, BAND_68 } CentralBand;

static inline bool predictive_covers(const Predictive *predictive, CentralBand band, double value)
{
    return predictive->quantiles[band] <= value &&
           value <= predictive->quantiles[N_QUANTILES - 1 - band];
}

#endif
