/* Sorting, and the quantiles of a sample and of the standard normal. */
#ifndef RAGGED_STATS_QUANTILE_H
#define RAGGED_STATS_QUANTILE_H

#include <stddef.h>

/* A value, and where it stood before sorting. */
typedef struct {
    double value;
    size_t origin;
} Ranked;

/* Sorts values that are not NaN into `sorted`, in linear time. `spare` is as long. */
void quantile_sort(const double *values, size_t count, Ranked *sorted, Ranked *spare);

/* Interpolates between order statistics, as R and NumPy do by default. count > 0. */
double quantile_of_sorted(const Ranked *sorted, size_t count, double probability);

/* The x with Phi(x) = probability, for 0 < probability < 1. */
double quantile_normal(double probability);

#endif
