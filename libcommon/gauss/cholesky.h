/*
 * The factorisation P A P' = L L' of a sparse symmetric matrix. The analysis chooses between
 * CHOLMOD and dense kernels on a band, by the work that it predicts for each.
 */
#ifndef RAGGED_GAUSS_CHOLESKY_H
#define RAGGED_GAUSS_CHOLESKY_H

#include "base/error.h"
#include "gauss/sparse.h"

#include <math.h>

/* A pivot this small beside its diagonal entry is rounding error: the matrix is singular. */
static const double SMALLEST_PIVOT = 1e-14;

/* For an entry of L's diagonal, and that of A's. */
static inline bool pivot_is_sound(double root, double diagonal)
{
    return isfinite(root) && root > 0 && root * root > SMALLEST_PIVOT * diagonal;
}

/* Holds its own workspace, so one thread uses it at a time. */
typedef struct Cholesky Cholesky;

/* Orders a pattern, which includes the diagonal, and allocates all that later calls need. */
Cholesky *cholesky_analyse(const Sparse *pattern, Error *error);
void cholesky_free(Cholesky *cholesky);

/*
 * Factors the matrix with these values in the analysed pattern. If it is not positive definite to
 * working precision, returns false and sets the line at which that showed.
 */
bool cholesky_factor(Cholesky *cholesky, const double *data, int *bad_line);

double cholesky_log_determinant(const Cholesky *cholesky);

/* x = A^-1 x. */
void cholesky_solve(Cholesky *cholesky, double *x);

/* x = P' L'^-1 x, which turns independent standard normals into a draw from N(0, A^-1). */
void cholesky_correlate(Cholesky *cholesky, double *x);

/* The entries of A^-1 in the analysed pattern, at about the cost of a factorisation. */
void cholesky_selected_inverse(const Cholesky *cholesky, double *data);

#endif
