#include "gauss/block_band.h"

#include "gauss/block_part.h"

#include <math.h>
#include <stdbool.h>

/* A piece of a block that stays in registers, with few loads for each multiplication. */
enum { PIECE_PARTS = PARTS < 2 ? PARTS : 2, PIECE_COLUMNS = BLOCK / PIECE_PARTS };

INLINE void subtract_piece(Block *target, const Block *x, const Block *y, int count, int part,
                           int column, bool plain)
{
    Part sum[PIECE_COLUMNS][PIECE_PARTS];
    UNROLLED
    for (int i = 0; i < BLOCK; i++)
        sum[i / PIECE_PARTS][i % PIECE_PARTS] =
            *part_of(target->column[column + i / PIECE_PARTS], part + i % PIECE_PARTS);
    for (int m = 0; m < count; m++)
        for (int j = 0; j < BLOCK; j++) {
            UNROLLED
            for (int i = 0; i < BLOCK; i++)
                sum[i / PIECE_PARTS][i % PIECE_PARTS] -=
                    *part_of(x[m].column[j], part + i % PIECE_PARTS) *
                    (plain ? y[m].column[column + i / PIECE_PARTS][j]
                           : y[m].column[j][column + i / PIECE_PARTS]);
        }
    UNROLLED
    for (int i = 0; i < BLOCK; i++)
        *part_of(target->column[column + i / PIECE_PARTS], part + i % PIECE_PARTS) =
            sum[i / PIECE_PARTS][i % PIECE_PARTS];
}

/* target -= the sum of x[m] y[m]' over m < count */
INLINE void subtract_products(Block *target, const Block *x, const Block *y, int count)
{
    for (int part = 0; count > 0 && part < PARTS; part += PIECE_PARTS)
        for (int column = 0; column < BLOCK; column += PIECE_COLUMNS)
            subtract_piece(target, x, y, count, part, column, false);
}

/* target -= x y */
INLINE void subtract_plain_product(Block *target, const Block *x, const Block *y)
{
    for (int part = 0; part < PARTS; part += PIECE_PARTS)
        for (int column = 0; column < BLOCK; column += PIECE_COLUMNS)
            subtract_piece(target, x, y, 1, part, column, true);
}

/* target = target L'^-1, for a factored diagonal block L. */
INLINE void divide(Block *target, const Block *diagonal)
{
    for (int part = 0; part < PARTS; part++) {
        Part solved[BLOCK];
        UNROLLED
        for (int c = 0; c < BLOCK; c++) {
            Part rest = *part_of(target->column[c], part);
            UNROLLED
            for (int j = 0; j < c; j++)
                rest -= solved[j] * diagonal->column[j][c];
            solved[c] = rest * diagonal->column[c][c];
            *part_of(target->column[c], part) = solved[c];
        }
    }
}

/* Eliminates without square roots, which would lengthen the chain from one pivot to the next. */
INLINE void factor_diagonal(Block *block, double pivot[BLOCK])
{
    Part a[BLOCK][PARTS];
    UNROLLED
    for (int c = 0; c < BLOCK; c++) {
        UNROLLED
        for (int part = c / PART; part < PARTS; part++)
            a[c][part] = *part_of(block->column[c], part);
    }
    UNROLLED
    for (int c = 0; c < BLOCK; c++) {
        pivot[c] = a[c][c / PART][c % PART];
        const double reciprocal = 1 / pivot[c];
        UNROLLED
        for (int j = c + 1; j < BLOCK; j++) {
            const double multiplier = a[c][j / PART][j % PART] * reciprocal;
            UNROLLED
            for (int part = j / PART; part < PARTS; part++)
                a[j][part] -= a[c][part] * multiplier;
        }
        const double root = sqrt(reciprocal);
        UNROLLED
        for (int part = c / PART; part < PARTS; part++)
            *part_of(block->column[c], part) = a[c][part] * root;
        block->column[c][c] = root;
    }
}

double KERNEL(block_band_factor)(BlockBand *band)
{
    double least = 1;
    for (int r = 0; r < band->rows; r++) {
        Block *row = block_band_block(band, r, 0);
        const int depth = block_band_depth(band, r);
        double original[BLOCK], pivot[BLOCK];
        for (int c = 0; c < BLOCK; c++)
            original[c] = row->column[c][c];
        for (int d = depth; d > 0; d--) {
            /* A long band does not fit in the second-level cache. */
            if (r + 1 < band->rows && d <= block_band_depth(band, r + 1))
                for (int c = 0; c < BLOCK; c++)
                    __builtin_prefetch(block_band_block(band, r + 1, d)->column[c], 1);
            const Block *earlier = block_band_block(band, r - d, 0);
            const int shared = block_band_depth(band, r - d);
            subtract_products(&row[d], &row[d + 1], &earlier[1],
                              depth - d < shared ? depth - d : shared);
            divide(&row[d], earlier);
        }
        subtract_products(row, &row[1], &row[1], depth);
        factor_diagonal(row, pivot);
        for (int c = 0; c < BLOCK; c++) {
            if (!(pivot[c] > 0))
                return 0;
            if (pivot[c] < least * original[c])
                least = pivot[c] / original[c];
        }
    }
    return least;
}

void KERNEL(block_band_forward)(const BlockBand *factor, double *values)
{
    double(*x)[BLOCK] = (double(*)[BLOCK])values;
    for (int r = 0; r < factor->rows; r++) {
        const Block *row = block_band_block(factor, r, 0);
        for (int d = block_band_depth(factor, r); d > 0; d--)
            for (int part = 0; part < PARTS; part++) {
                Part rest = *part_of(x[r], part);
                UNROLLED
                for (int j = 0; j < BLOCK; j++)
                    rest -= *part_of(row[d].column[j], part) * x[r - d][j];
                *part_of(x[r], part) = rest;
            }
        double solved[BLOCK];
        UNROLLED
        for (int i = 0; i < BLOCK; i++) {
            double rest = x[r][i];
            UNROLLED
            for (int j = 0; j < i; j++)
                rest -= row->column[j][i] * solved[j];
            x[r][i] = solved[i] = rest * row->column[i][i];
        }
    }
}

/* Whether the band holds block (column + distance, column). */
INLINE bool holds_below(const BlockBand *band, int column, int distance)
{
    return column + distance < band->rows && distance <= block_band_depth(band, column + distance);
}

void KERNEL(block_band_backward)(const BlockBand *factor, const float *noise, double *values)
{
    double(*x)[BLOCK] = (double(*)[BLOCK])values;
    for (int r = factor->rows - 1; r >= 0; r--) {
        Part known[BLOCK] = {0};
        for (int d = 1; d <= factor->depth; d++) {
            if (!holds_below(factor, r, d))
                continue;
            const Block *below = block_band_block(factor, r + d, d);
            for (int part = 0; part < PARTS; part++) {
                UNROLLED
                for (int j = 0; j < BLOCK; j++)
                    known[j] += *part_of(below->column[j], part) * *part_of(x[r + d], part);
            }
        }
        const Block *diagonal = block_band_block(factor, r, 0);
        double solved[BLOCK];
        UNROLLED
        for (int j = BLOCK - 1; j >= 0; j--) {
            double rest = x[r][j] + (noise ? noise[r * BLOCK + j] : 0);
            UNROLLED
            for (int i = 0; i < PART; i++)
                rest -= known[j][i];
            UNROLLED
            for (int i = BLOCK - 1; i > j; i--)
                rest -= diagonal->column[j][i] * solved[i];
            x[r][j] = solved[j] = rest * diagonal->column[j][j];
        }
    }
}

void KERNEL(block_band_draw)(const BlockBand *factor, const float *noise, double *x)
{
    KERNEL(block_band_forward)(factor, x);
    KERNEL(block_band_backward)(factor, noise, x);
}

/* Much faster than the string instruction that the compiler would choose. */
INLINE void clear(Block *block)
{
    UNROLLED
    for (int i = 0; i < BLOCK * PARTS; i++)
        *part_of(block->column[i / PARTS], i % PARTS) = (Part){0};
}

/*
 * Sets x[-d] = L(c, c)'^-1 L(c + d, c)' for d = 1 .. height, and then the diagonal block to
 * (L(c, c) L(c, c)')^-1.
 */
INLINE void begin_inverse_column(BlockBand *band, int c, int height, Block *x)
{
    Block *diagonal = block_band_block(band, c, 0), root, negated;
    clear(&root);
    for (int i = 0; i < BLOCK; i++)
        root.column[i][i] = 1;
    divide(&root, diagonal);
    for (int j = 0; j < BLOCK; j++)
        for (int part = 0; part < PARTS; part++)
            *part_of(negated.column[j], part) = -*part_of(root.column[j], part);
    for (int d = 1; d <= height; d++) {
        clear(&x[-d]);
        if (holds_below(band, c, d))
            subtract_products(&x[-d], &negated, block_band_block(band, c + d, d), 1);
    }
    clear(diagonal);
    subtract_products(diagonal, &negated, &root, 1);
}

/* The recursion below would amplify any asymmetry that rounding leaves. */
INLINE void symmetrise(Block *block)
{
    Block mirror;
    transpose((double *)block, BLOCK, BLOCK, (double *)&mirror);
    for (int j = 0; j < BLOCK; j++)
        for (int part = 0; part < PARTS; part++)
            *part_of(block->column[j], part) =
                (*part_of(block->column[j], part) + *part_of(mirror.column[j], part)) / 2;
}

/*
 * Takahashi's recursion for S = K^-1, by columns from the last:
 *     S(c, i) = 1{i = c} (L(c, c) L(c, c)')^-1 - sum over k > c of x[c - k] S(k, i).
 */
void KERNEL(block_band_invert)(BlockBand *band, Block *workspace)
{
    Block *x = workspace + band->depth, sum;
    for (int c = band->rows - 1, height = 0; c >= 0; c--, height++) {
        while (!holds_below(band, c, height))
            height--;
        begin_inverse_column(band, c, height, x);
        for (int i = 1; i <= height; i++) {
            if (!holds_below(band, c, i))
                continue;
            Block *row = block_band_block(band, c + i, 0);
            clear(&sum);
            subtract_products(&sum, &x[-i], row, i);
            for (int k = i + 1; k <= height; k++)
                if (holds_below(band, c, k))
                    subtract_plain_product(&sum, &x[-k], block_band_block(band, c + k, k - i));
            transpose((double *)&sum, BLOCK, BLOCK, (double *)&row[i]);
            subtract_products(block_band_block(band, c, 0), &x[-i], &sum, 1);
        }
        symmetrise(block_band_block(band, c, 0));
    }
}
