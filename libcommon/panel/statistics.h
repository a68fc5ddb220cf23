/* Statistics of a series in which NaN marks a missing value. */
#ifndef RAGGED_PANEL_STATISTICS_H
#define RAGGED_PANEL_STATISTICS_H

int statistics_count(const double *values, int count);

/* The k-th of n values is the (k - 1/2) / n quantile, as in MATLAB. NaN if there are none. */
double statistics_quantile(const double *values, int count, double probability);

/* Pulls the twentieth at each extreme in to the rest, so that no crisis rules a correlation. */
void statistics_clip(double *values, int count);

/* Over the places where both have a value. NaN if those are under `fewest`, or one is constant. */
double statistics_correlation(const double *x, const double *y, int count, int fewest);

#endif
