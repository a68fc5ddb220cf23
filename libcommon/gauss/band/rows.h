/* A symmetric band matrix held by whole rows, and its products with a sparse basis. */
#ifndef RAGGED_GAUSS_BAND_ROWS_H
#define RAGGED_GAUSS_BAND_ROWS_H

#include "gauss/block_band.h"
#include "gauss/sparse.h"

#include <stdbool.h>

/*
 * Row i holds columns first to end - 1, and neither bound falls as i rises. A row that is a copy
 * shares the values of an earlier one, which it repeats further along the diagonal.
 */
typedef struct {
    int first, end;
    bool is_copy;
    double *values; /* with BLOCK zeros on either side, so that kernels can read whole vectors */
} BandRow;

typedef struct {
    int count;
    BandRow *row;
    size_t stored;
    double *storage;
} BandRows;

/* All zero. Row i is a copy of row original[i] <= i, unless that is i. */
BandRows band_rows_new(int count, const int *first, const int *end, const int *original);
void band_rows_free(BandRows *rows);

void band_rows_clear(BandRows *rows);

/* The lower triangle, with its zeros. */
Sparse band_rows_to_sparse(const BandRows *rows);

/*
 * Between a dense matrix of order `size` and the square of the band that begins at (first, first).
 * Both pass over copies. The first adds weight * dense to the square, and the second the reverse.
 */
typedef void BandRowsSquare(BandRows *rows, int first, int size, double weight, double *dense);
DECLARE_KERNEL(BandRowsSquare, band_rows_add_square);
DECLARE_KERNEL(BandRowsSquare, band_rows_sum_square);

/* Columns first to end - 1, both multiples of BLOCK. */
typedef struct {
    int first, end;
} BandSpan;

/* A basis B, and room to multiply by it BLOCK vectors at a time. */
typedef struct {
    Sparse vectors; /* a line for each vector, and empty ones up to a multiple of BLOCK */
    BandSpan *span; /* [block row] covers every vector that meets the row in the reduced matrix */
    double *along, *across; /* BLOCK times the widest span */
} BandBasis;

typedef void BandRowsProduct(BandRows *rows, const BandBasis *basis, BlockBand *reduced);

/* reduced = B' rows B */
DECLARE_KERNEL(BandRowsProduct, band_rows_reduce);

/* Its adjoint: adds to the rows a matrix Z, such that Z + Z' = B reduced B' within their band. */
DECLARE_KERNEL(BandRowsProduct, band_rows_expand);

#endif
