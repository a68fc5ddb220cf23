/* The classical R-hat and effective sample size of x[chain][draw], for two chains or more. */
#ifndef RAGGED_STATS_MIXING_H
#define RAGGED_STATS_MIXING_H

/* Chains with their means taken out, and what the two diagnostics share. */
typedef struct {
    const double *centred;
    int chains, length;
    double within; /* the mean of the chains' variances */
    double pooled; /* the estimate of the posterior variance that counts their disagreement */
} Mixing;

/* Centres each chain in place. length > 1. */
Mixing mixing_measure(double *x, int chains, int length);

/* NaN if all draws are equal; infinite if each chain is stuck at a value of its own. */
double mixing_rhat(const Mixing *mixing);

/* By Geyer's initial monotone sequence. NaN if all draws are equal, or the length is under 6. */
double mixing_ess(const Mixing *mixing);

#endif
