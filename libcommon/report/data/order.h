/* Order statistics of the few short lists that the report ranks. */
#ifndef RAGGED_REPORT_DATA_ORDER_H
#define RAGGED_REPORT_DATA_ORDER_H

/* The positions from the largest absolute value down, as a new array. */
int *rank_by_size(const double *values, int count);

/* Replaces each probability by that quantile of the finite values; by NaN if there are none. */
void order_quantiles(const double *values, int count, double *probabilities, int n_probabilities);

#endif
