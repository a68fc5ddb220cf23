#include "gauss/single_band.h"

#define NARROW_VECTORS
#include "base/vector.h"

#include <math.h>

/* A square's column is so many vectors. A square is given by its first number and the stride. */
enum { PARTS = BLOCK / WIDTH };

INLINE Vec *part_of(const float *column, int part)
{
    return (Vec *)column + part;
}

INLINE int least_of(int a, int b)
{
    return a < b ? a : b;
}

/* Rows a .. a + WIDTH - 1 of column b, in the blocks of one lag that lie in periods from .. to - 1.
 */
INLINE void place_part(SingleBand *band, int k, int a, int b, int lag, ptrdiff_t from, ptrdiff_t to,
                       const float *blocks, ptrdiff_t stride)
{
    float *values = band->values + (ptrdiff_t)lag * k + a - b;
    const ptrdiff_t column_stride = band->stride;
    for (ptrdiff_t period = from; period < to; period += WIDTH, blocks += WIDTH) {
        Vec square[WIDTH];
        UNROLLED
        for (int i = 0, row = a; i < WIDTH; i++, row++) {
            const int pair = row < b ? b * (b + 1) / 2 + row : row * (row + 1) / 2 + b;
            square[i] = row < k ? *(const LooseVec *)&blocks[pair * stride] : vec_all(0);
        }
        vec_transpose(square);
        float *column = values + (period * k + b) * column_stride;
        UNROLLED
        for (int i = 0; i < WIDTH; i++, column += k * column_stride) {
            if (period + i == to)
                break;
            *(LooseVec *)&column[k == BLOCK ? b : ((period + i) * k + b) & (BLOCK - 1)] = square[i];
        }
    }
}

INLINE void place_column(SingleBand *band, int k, int b, int first, int count, const float *blocks,
                         int stride)
{
    for (int lag = 0; lag <= band->lags; lag++, blocks += count) {
        const int skipped = lag > first ? lag - first : 0;
        for (int a = lag || k == BLOCK ? 0 : b; a < k; a += WIDTH)
            place_part(band, k, a, b, lag, first + skipped - lag, first + count - lag,
                       blocks + skipped, stride);
    }
}

void KERNEL(single_band_place)(SingleBand *band, int first, int count, const float *blocks,
                               int stride)
{
    /* The stores below jump about, so the processor would not see them coming. */
    const ptrdiff_t period = (ptrdiff_t)band->k * band->stride;
    for (ptrdiff_t i = first * period; i < (first + count) * period; i += LANES)
        __builtin_prefetch(&band->values[i], 1);
    if (band->k == BLOCK) {
        UNROLLED
        for (int b = 0; b < BLOCK; b++)
            place_column(band, BLOCK, b, first, count, blocks, stride);
    } else {
        for (int b = 0; b < band->k; b++)
            place_column(band, band->k, b, first, count, blocks, stride);
    }
}

/*
 * One part of the square `distance` below the diagonal one, less what the squares in the `earlier`
 * block columns on its left explain.
 */
INLINE void reduce(const float *diagonal, ptrdiff_t stride, int distance, int earlier, int part,
                   Vec rest[BLOCK])
{
    UNROLLED
    for (int c = 0; c < BLOCK; c++)
        rest[c] = *part_of(diagonal + c * stride, distance * PARTS + part);
    for (ptrdiff_t back = earlier; back > 0; back--) {
        const float *column = diagonal - back * BLOCK * stride + back * BLOCK;
        for (int j = 0; j < BLOCK; j++, column += stride) {
            const Vec left = *part_of(column, distance * PARTS + part);
            UNROLLED
            for (int c = 0; c < BLOCK; c++)
                rest[c] -= left * column[c];
        }
    }
}

/*
 * Factors the diagonal square. Each pivot waits for the last, so they have a short chain of their
 * own, without square roots.
 */
INLINE void factor_diagonal(float *diagonal, ptrdiff_t stride, int earlier, float pivot[BLOCK])
{
    Vec a[PARTS][BLOCK];
    UNROLLED
    for (int part = 0; part < PARTS; part++)
        reduce(diagonal, stride, 0, earlier, part, a[part]);
    float next = a[0][0][0];
    UNROLLED
    for (int c = 0; c < BLOCK; c++) {
        pivot[c] = next;
        const float reciprocal = 1 / next, root = sqrtf(reciprocal);
        UNROLLED
        for (int j = c + 1; j < BLOCK; j++) {
            const float below = a[j / WIDTH][c][j % WIDTH];
            if (j == c + 1)
                next = a[j / WIDTH][j][j % WIDTH] - below * below * reciprocal;
            UNROLLED
            for (int part = j / WIDTH; part < PARTS; part++)
                a[part][j] -= a[part][c] * reciprocal * below;
        }
        UNROLLED
        for (int part = c / WIDTH; part < PARTS; part++)
            *part_of(diagonal + c * stride, part) = a[part][c] * root;
        diagonal[c * stride + c] = root;
    }
}

/* Finishes a square below the diagonal, and takes what it explains from its rows of x. */
INLINE void factor_below(float *diagonal, ptrdiff_t stride, int distance, int earlier, float *x)
{
    for (int part = 0; part < PARTS; part++) {
        Vec rest[BLOCK], explained = vec_all(0);
        reduce(diagonal, stride, distance, earlier, part, rest);
        UNROLLED
        for (int c = 0; c < BLOCK; c++) {
            const float *column = diagonal + c * stride;
            const Vec solved = rest[c] * column[c];
            UNROLLED
            for (int j = c + 1; j < BLOCK; j++)
                rest[j] -= solved * column[j];
            *part_of(column, distance * PARTS + part) = solved;
            explained += solved * x[c];
        }
        *part_of(x, distance * PARTS + part) -= explained;
    }
}

INLINE void solve_diagonal(const float *diagonal, ptrdiff_t stride, float *x)
{
    float solved[BLOCK];
    UNROLLED
    for (int i = 0; i < BLOCK; i++) {
        float rest = x[i];
        UNROLLED
        for (int j = 0; j < i; j++)
            rest -= diagonal[j * stride + i] * solved[j];
        x[i] = solved[i] = rest * diagonal[i * stride + i];
    }
}

INLINE float factor(SingleBand *band, int depth, ptrdiff_t stride, float *x)
{
    const int rows = band->rows;
    float least = 1, *diagonal = band->values;
    for (int r = 0; r < rows; r++, diagonal += BLOCK * stride, x += BLOCK) {
        float original[BLOCK], pivot[BLOCK];
        UNROLLED
        for (int c = 0; c < BLOCK; c++)
            original[c] = diagonal[c * stride + c];
        /* A long band does not fit in the second-level cache. */
        for (ptrdiff_t i = 0; r + 2 < rows && i < BLOCK * stride; i += LANES)
            __builtin_prefetch(diagonal + 2 * BLOCK * stride + i, 1);
        factor_diagonal(diagonal, stride, least_of(depth, r), pivot);
        solve_diagonal(diagonal, stride, x);
        for (int d = 1; d <= least_of(depth, rows - 1 - r); d++)
            factor_below(diagonal, stride, d, least_of(depth - d, r), x);
        UNROLLED
        for (int c = 0; c < BLOCK; c++)
            if (!(pivot[c] > least * original[c])) {
                if (!(pivot[c] > 0))
                    return 0;
                least = pivot[c] / original[c];
            }
    }
    return least;
}

float KERNEL(single_band_factor)(SingleBand *band, float *x)
{
    /* With the sizes of the paper and of the robust preset as constants, addresses cost nothing. */
    if (band->k == BLOCK && band->depth == 2)
        return factor(band, 2, 3 * BLOCK, x);
    if (band->k == BLOCK && band->depth == 4)
        return factor(band, 4, 5 * BLOCK, x);
    return factor(band, band->depth, band->stride, x);
}

/* Element i is the sum of the elements of row[i]. */
INLINE Vec sums_of(Vec row[WIDTH])
{
    vec_transpose(row);
    UNROLLED
    for (int i = WIDTH - 1; i > 0; i--)
        row[(i - 1) / 2] += row[i];
    return row[0];
}

void KERNEL(single_band_backward)(const SingleBand *factor, const float *noise, float *x)
{
    const ptrdiff_t stride = factor->stride;
    for (ptrdiff_t r = factor->rows - 1; r >= 0; r--) {
        const float *diagonal = factor->values + r * BLOCK * stride;
        float *own = x + r * BLOCK;
        Vec known[BLOCK] = {0}, rest[PARTS];
        const int height = 1 + least_of(factor->depth, factor->rows - 1 - (int)r);
        for (int part = height * PARTS - 1; part >= PARTS; part--) {
            UNROLLED
            for (int j = 0; j < BLOCK; j++)
                known[j] += *part_of(diagonal + j * stride, part) * *part_of(own, part);
        }
        UNROLLED
        for (int part = 0; part < PARTS; part++)
            rest[part] = *part_of(own, part) + *part_of(noise + r * BLOCK, part) -
                         sums_of(&known[part * WIDTH]);
        float solved[BLOCK];
        UNROLLED
        for (int j = BLOCK - 1; j >= 0; j--) {
            float value = rest[j / WIDTH][j % WIDTH];
            UNROLLED
            for (int i = BLOCK - 1; i > j; i--)
                value -= diagonal[j * stride + i] * solved[i];
            own[j] = solved[j] = value * diagonal[j * stride + j];
        }
    }
}
