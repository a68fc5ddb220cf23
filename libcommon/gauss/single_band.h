/*
 * A banded Gaussian precision in single precision, made of symmetric blocks: k unknowns in each
 * period, which meet those of so many earlier periods. It takes about half the time of a BlockBand,
 * and its factor says whether it was accurate enough.
 */
#ifndef RAGGED_GAUSS_SINGLE_BAND_H
#define RAGGED_GAUSS_SINGLE_BAND_H

#include "gauss/block_band.h"

/*
 * The lower triangle of a matrix of order BLOCK * rows, by columns that lie `stride` apart. A
 * column begins at the top of its BLOCK x BLOCK square on the diagonal, and goes on through `depth`
 * more squares. What lies above the diagonal or below the matrix is ignored.
 */
typedef struct {
    int k, lags, order; /* unknowns beyond `order` are idle: independent, with variance 1 */
    int rows, depth, stride;
    float *values; /* aligned to a square's column */
} SingleBand;

/* The shape of a band, without its values. */
SingleBand single_band_shape(int k, int lags, int periods);

static inline size_t single_band_length(const SingleBand *band)
{
    return (size_t)band->rows * BLOCK * (size_t)band->stride;
}

/* Element (i, j) for j <= i, within the band. */
static inline float *single_band_at(const SingleBand *band, int i, int j)
{
    return &band->values[(ptrdiff_t)j * band->stride + i - (j & -BLOCK)];
}

/* Readies the values for single_band_place. */
void single_band_clear(SingleBand *band);

/*
 * Writes the blocks of `count` periods from `first` on; periods must come in order. Element (a, b),
 * b <= a, of the block of period first + r and the one l before it is
 * blocks[(a * (a + 1) / 2 + b) * stride + l * count + r]. There is room for BLOCK more numbers.
 */
typedef void SingleBandPlace(SingleBand *band, int first, int count, const float *blocks,
                             int stride);
DECLARE_KERNEL(SingleBandPlace, single_band_place);

/* As block_band_factor, and sets x = L^-1 x. */
typedef float SingleBandFactor(SingleBand *band, float *x);
DECLARE_KERNEL(SingleBandFactor, single_band_factor);

/* x = L'^-1 (x + noise) */
typedef void SingleBandBackward(const SingleBand *factor, const float *noise, float *x);
DECLARE_KERNEL(SingleBandBackward, single_band_backward);

/* Takes over a factor of the same rows and depth. */
void single_band_round(SingleBand *band, const BlockBand *factor);

/* Of K, from its factor. */
double single_band_log_determinant(const SingleBand *factor);

#endif
