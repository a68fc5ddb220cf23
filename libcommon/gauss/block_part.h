/* For *.simd.c files only: a column of a Block is PARTS vectors of PART numbers. */
#ifndef RAGGED_GAUSS_BLOCK_PART_H
#define RAGGED_GAUSS_BLOCK_PART_H

#include "base/vector.h"
#include "gauss/block_band.h"

enum { PART = (WIDTH + 1) / 2, PARTS = BLOCK / PART };
typedef double Part __attribute__((vector_size(8 * PART), aligned(8)));

INLINE Part *part_of(const double *column, int part)
{
    return (Part *)column + part;
}

/* Writes the rows of a PART x PART square as columns. The strides are from one row to the next. */
INLINE void transpose_square(const double *from, size_t from_stride, double *to, size_t to_stride)
{
#if WIDTH == 8
    const Part a = *part_of(from, 0), b = *part_of(from + from_stride, 0);
    const Part c = *part_of(from + 2 * from_stride, 0), d = *part_of(from + 3 * from_stride, 0);
    const Part even[2] = {__builtin_shufflevector(a, b, 0, 4, 2, 6),
                          __builtin_shufflevector(c, d, 0, 4, 2, 6)};
    const Part odd[2] = {__builtin_shufflevector(a, b, 1, 5, 3, 7),
                         __builtin_shufflevector(c, d, 1, 5, 3, 7)};
    *part_of(to, 0) = __builtin_shufflevector(even[0], even[1], 0, 1, 4, 5);
    *part_of(to + to_stride, 0) = __builtin_shufflevector(odd[0], odd[1], 0, 1, 4, 5);
    *part_of(to + 2 * to_stride, 0) = __builtin_shufflevector(even[0], even[1], 2, 3, 6, 7);
    *part_of(to + 3 * to_stride, 0) = __builtin_shufflevector(odd[0], odd[1], 2, 3, 6, 7);
#else
    for (int i = 0; i < PART; i++)
        for (int j = 0; j < PART; j++)
            to[j * to_stride + i] = from[i * from_stride + j];
#endif
}

/* The same for a matrix whose sides are multiples of PART. */
INLINE void transpose(const double *from, int rows, int columns, double *to)
{
    for (size_t i = 0; i < (size_t)rows; i += PART)
        for (size_t j = 0; j < (size_t)columns; j += PART)
            transpose_square(from + i * columns + j, columns, to + j * rows + i, rows);
}

#endif
