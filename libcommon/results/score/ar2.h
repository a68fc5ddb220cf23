/* The benchmark: x_t = c + a x_{t-1} + b x_{t-2} + N(0, variance), by least squares. */
#ifndef RAGGED_RESULTS_SCORE_AR2_H
#define RAGGED_RESULTS_SCORE_AR2_H

#include <stdbool.h>

/*
 * The forecast `steps` after the last of `count` values, which must be known; others may be NaN.
 * The fit uses every run of three known values. False if they are too few or collinear.
 */
bool ar2_forecast(const double *x, int count, int steps, double *mean, double *sd);

#endif
