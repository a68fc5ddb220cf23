/* The scale of a series, as a Minnesota prior measures it. */
#ifndef RAGGED_STATS_RESIDUAL_VARIANCE_H
#define RAGGED_STATS_RESIDUAL_VARIANCE_H

/*
 * The residual variance of an AR(4) with a constant, by least squares over the runs of values that
 * hold no NaN. Where those are too few or fit exactly, the order is lowered, down to the plain
 * variance. 0 if the values do not vary.
 */
double residual_variance(const double *values, int count);

#endif
