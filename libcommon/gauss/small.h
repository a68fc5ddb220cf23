/*
 * Gaussians of a few dimensions, drawn by the hundred in each sweep: at this size a LAPACK call
 * costs more than the arithmetic. Matrices are n x n by rows; only the lower triangle is used.
 */
#ifndef RAGGED_GAUSS_SMALL_H
#define RAGGED_GAUSS_SMALL_H

#include "base/random.h"

static inline double small_dot(int n, const double *x, const double *y)
{
    double sum = 0;
    for (int i = 0; i < n; i++)
        sum += x[i] * y[i];
    return sum;
}

/* Overwrites K with L, where K = L L'. False if K is not positive definite. */
bool small_factor(int n, double *matrix);

/* x = L^-1 x */
void small_solve(int n, const double *factor, double *x);

/* x = L'^-1 x */
void small_solve_transposed(int n, const double *factor, double *x);

#endif
