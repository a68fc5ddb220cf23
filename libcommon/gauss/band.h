/* Draws from a sparse precision that is a well-filled band in the order given. */
#ifndef RAGGED_GAUSS_BAND_H
#define RAGGED_GAUSS_BAND_H

#include "base/random.h"
#include "gauss/sparse.h"

typedef struct Band Band;

/* The multiplications and additions of a factorisation that fills the pattern's whole band. */
double band_operations(const Sparse *pattern);

/* The pattern is symmetric, and includes the diagonal. */
Band *band_new(const Sparse *pattern);
void band_free(Band *band);

/*
 * Replaces x with a draw from N(K^-1 x, K^-1), where K has these values in the pattern. False if K
 * is not positive definite to working precision.
 */
bool band_draw(Band *band, const double *data, double *x, Random *random);

#endif
