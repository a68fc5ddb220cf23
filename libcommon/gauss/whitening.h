/* The dense algebra of one block of equations: Sigma = U' U, W = U'^-1 G, and W' W. */
#ifndef RAGGED_GAUSS_WHITENING_H
#define RAGGED_GAUSS_WHITENING_H

#include "gauss/block_band.h"

#include <stdbool.h>

/* `size` rows, each of Sigma and then of G. Both parts are padded with zeros. */
typedef struct {
    int size, width; /* G is size x width */
    double *rows;
} Whitening;

static inline int whitening_padded(int columns)
{
    return (columns + BLOCK - 1) & -BLOCK;
}

static inline int whitening_stride(const Whitening *block)
{
    return whitening_padded(block->size) + whitening_padded(block->width);
}

/*
 * Overwrites Sigma's upper triangle with U, keeping the reciprocals of its diagonal, and G with W.
 * False if Sigma is not positive definite to working precision.
 */
typedef bool WhiteningFactor(const Whitening *block);
DECLARE_KERNEL(WhiteningFactor, whitening_factor);

/* The upper triangle of W' W, whose rows are padded too. */
typedef void WhiteningGram(const Whitening *block, double *gram);
DECLARE_KERNEL(WhiteningGram, whitening_gram);

/* Sets x = U'^-1 x, and then the padded `product` to W' x. */
typedef void WhiteningApply(const Whitening *block, double *x, double *product);
DECLARE_KERNEL(WhiteningApply, whitening_apply);

#endif
