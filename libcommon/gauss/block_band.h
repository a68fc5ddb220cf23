/* A banded Gaussian precision held in 8 x 8 blocks, which a Cholesky keeps in registers. */
#ifndef RAGGED_GAUSS_BLOCK_BAND_H
#define RAGGED_GAUSS_BLOCK_BAND_H

#include "base/isa.h"

#include <stddef.h>

enum { BLOCK = 8 };

typedef struct {
    _Alignas(64) double column[BLOCK][BLOCK];
} Block;

/*
 * The lower triangle of a matrix of order BLOCK * rows. Block (r, r - d), for d = 0 .. depth, is
 * blocks[r * (depth + 1) + d]. Blocks left of the matrix, and the upper triangles of those on the
 * diagonal, are ignored. With `start`, each row has a depth of its own, at most `depth`, and its
 * blocks are start[r] to start[r + 1] - 1.
 */
typedef struct {
    int rows, depth;
    Block *blocks;
    const size_t *start; /* or NULL */
} BlockBand;

/* How many blocks of the matrix a row holds left of the diagonal. */
static inline int block_band_depth(const BlockBand *band, int row)
{
    if (band->start)
        return (int)(band->start[row + 1] - band->start[row]) - 1;
    return row < band->depth ? row : band->depth;
}

static inline Block *block_band_block(const BlockBand *band, int row, int distance)
{
    const size_t first = band->start ? band->start[row] : (size_t)row * (size_t)(band->depth + 1);
    return &band->blocks[first + (size_t)distance];
}

/* Element (i, j) for j <= i, within the band. */
static inline double *block_band_at(const BlockBand *band, int i, int j)
{
    return &block_band_block(band, i / BLOCK, i / BLOCK - j / BLOCK)->column[j % BLOCK][i % BLOCK];
}

/*
 * Overwrites K with L, where K = L L', keeping the reciprocals of L's diagonal. Returns the least
 * L_ii^2 / K_ii, which says how much of K's accuracy cancellation has left; 0 if K is not positive
 * definite.
 */
typedef double BlockBandFactor(BlockBand *band);
DECLARE_KERNEL(BlockBandFactor, block_band_factor);

/* x = L^-1 x */
typedef void BlockBandForward(const BlockBand *factor, double *x);
DECLARE_KERNEL(BlockBandForward, block_band_forward);

/* x = L'^-1 (x + noise); NULL is no noise. */
typedef void BlockBandBackward(const BlockBand *factor, const float *noise, double *x);
DECLARE_KERNEL(BlockBandBackward, block_band_backward);

/* Both in turn: with standard normal noise, a draw from N(K^-1 x, K^-1). */
DECLARE_KERNEL(BlockBandBackward, block_band_draw);

/*
 * Overwrites L with the elements of K^-1 that lie in the band, both triangles of the diagonal
 * blocks included. Needs `depth` blocks of workspace.
 */
typedef void BlockBandInvert(BlockBand *factor, Block *workspace);
DECLARE_KERNEL(BlockBandInvert, block_band_invert);

#endif
