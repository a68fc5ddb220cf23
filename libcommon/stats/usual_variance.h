/*
 * How a series usually moves, judged by quartiles so that no crisis matters. `y` has a value, or
 * NaN, every `stride` places. Each result is 0 for a series with too few values.
 */
#ifndef RAGGED_STATS_USUAL_VARIANCE_H
#define RAGGED_STATS_USUAL_VARIANCE_H

/* The variance of its surprise: that of its values or of their changes, whichever is less. */
double usual_variance(const double *y, int periods, int stride);

/* Between neighbouring values, as the ratio of those two variances implies it. */
double usual_autocorrelation(const double *y, int periods, int stride);

/*
 * For a series that seldom moves, as a policy rate: over half of its values, or of their changes,
 * are all but the same. It is taken as rounded to its step, the lower quartile of the others'
 * distances from those. Gives step^2 / 12, or the mean squared distance if that is less; 0 for any
 * other series.
 */
double rounding_variance(const double *y, int periods, int stride);

#endif
