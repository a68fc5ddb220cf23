/* What cholesky.c asks of each way to factor. The functions are those of gauss/cholesky.h. */
#ifndef RAGGED_GAUSS_CHOLESKY_METHOD_H
#define RAGGED_GAUSS_CHOLESKY_METHOD_H

#include "gauss/cholesky.h"

/* A method's own structure begins with this one. */
struct Cholesky {
    void (*free)(Cholesky *cholesky);
    bool (*factor)(Cholesky *cholesky, const double *data, int *bad_line);
    double (*log_determinant)(const Cholesky *cholesky);
    void (*solve)(Cholesky *cholesky, double *x);
    void (*correlate)(Cholesky *cholesky, double *x);
    void (*selected_inverse)(const Cholesky *cholesky, double *data);
};

/* Keeps a factor's int indices far from overflow, and its memory within 6 GB. */
static const double MOST_FACTOR_ENTRIES = 5e8;

/*
 * Costs are the predicted time of a factorisation, a solve and a draw, in rough nanoseconds. They
 * depend on the pattern alone, so that every machine makes the same choice.
 */

/* Dense kernels on the blocks that the pattern's rows span, in the order given. */
double cholesky_band_cost(const Sparse *pattern);
Cholesky *cholesky_by_band(const Sparse *pattern);

/* NULL if it would cost more than `most_cost`, or is too large for memory. */
Cholesky *cholesky_by_cholmod(const Sparse *pattern, double most_cost);

#endif
