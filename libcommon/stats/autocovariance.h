/* The autocovariances of several chains of one length, averaged over the chains. */
#ifndef RAGGED_STATS_AUTOCOVARIANCE_H
#define RAGGED_STATS_AUTOCOVARIANCE_H

/* At one lag, of centred[chain][draw], with divisor `length`. */
double autocovariance_at(const double *centred, int chains, int length, int lag);

/* At the lags 0 .. length - 1, by the fast Fourier transform. A new array. */
double *autocovariance_all(const double *centred, int chains, int length);

#endif
