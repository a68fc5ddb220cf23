#include "gauss/whitening.h"

#include "gauss/block_part.h"
#include "gauss/cholesky.h"

#include <math.h>

/* `count` rows, and a weight for each. */
typedef struct {
    int count;
    const double *rows, *weights;
    ptrdiff_t stride, weight_stride;
} Combination;

enum { MOST_BLOCKS = 2 }; /* of a row, in registers at once */

INLINE void combine_piece(Combination of, int first, int blocks, bool subtract, double *target)
{
    Part sum[MOST_BLOCKS * PARTS];
    UNROLLED
    for (int part = 0; part < blocks * PARTS; part++)
        sum[part] = (Part){0};
    for (int j = 0; j < of.count; j++, of.rows += of.stride, of.weights += of.weight_stride) {
        UNROLLED
        for (int part = 0; part < blocks * PARTS; part++)
            sum[part] += *of.weights * *part_of(of.rows + first, part);
    }
    UNROLLED
    for (int part = 0; part < blocks * PARTS; part++) {
        Part *own = part_of(target + first, part);
        *own = subtract ? *own - sum[part] : sum[part];
    }
}

/* Sets the target's columns `first` to end - 1 to the weighted sum, or subtracts it from them. */
INLINE void combine(Combination of, int first, int end, bool subtract, double *target)
{
    for (; first + MOST_BLOCKS * BLOCK <= end; first += MOST_BLOCKS * BLOCK)
        combine_piece(of, first, MOST_BLOCKS, subtract, target);
    if (first < end)
        combine_piece(of, first, 1, subtract, target);
}

bool KERNEL(whitening_factor)(const Whitening *block)
{
    const int size = block->size, stride = whitening_stride(block);
    double *rows = block->rows, *row = rows;
    for (int i = 0; i < size; i++, row += stride) {
        const double diagonal = row[i];
        if (i > 0)
            combine((Combination){i, rows, rows + i, stride, stride}, i & -BLOCK, stride, true,
                    row);
        const double root = sqrt(row[i]), reciprocal = 1 / root;
        if (!pivot_is_sound(root, diagonal))
            return false;
        for (int part = i / PART; part < stride / PART; part++)
            *part_of(row, part) *= reciprocal;
        row[i] = reciprocal;
    }
    return true;
}

void KERNEL(whitening_gram)(const Whitening *block, double *gram)
{
    const int size = block->size, stride = whitening_stride(block);
    const int width = whitening_padded(block->width);
    const double *w = block->rows + whitening_padded(size);
    for (int a = 0; a < block->width; a++, gram += width)
        combine((Combination){size, w, w + a, stride, stride}, a & -BLOCK, width, false, gram);
}

void KERNEL(whitening_apply)(const Whitening *block, double *x, double *product)
{
    const ptrdiff_t stride = whitening_stride(block);
    for (int i = 0; i < block->size; i++) {
        double rest = x[i];
        for (int j = 0; j < i; j++)
            rest -= block->rows[j * stride + i] * x[j];
        x[i] = rest * block->rows[i * stride + i];
    }
    const double *w = block->rows + whitening_padded(block->size);
    combine((Combination){block->size, w, x, stride, 1}, 0, whitening_padded(block->width), false,
            product);
}
