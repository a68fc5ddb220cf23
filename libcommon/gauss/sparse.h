/* Compressed sparse matrices, laid out as in SciPy. */
#ifndef RAGGED_GAUSS_SPARSE_H
#define RAGGED_GAUSS_SPARSE_H

#include <stddef.h>

/*
 * Line i holds data[k] at position indices[k], for indptr[i] <= k < indptr[i + 1]; positions rise
 * strictly along a line. The lines of a general matrix are its rows. A symmetric matrix keeps the
 * positions from i on in line i, which is its lower triangle in compressed columns.
 */
typedef struct {
    int lines, width;
    int *indptr, *indices;
    double *data;
} Sparse;

/* All zero, with room for the given number of entries. */
Sparse sparse_new(int lines, int width, int entries);
void sparse_free(Sparse *matrix);

int sparse_entries(const Sparse *matrix);

/* The k at which an entry is stored, or -1. */
int sparse_find(const Sparse *matrix, int line, int position);

/* Accepts lines in any order of position; those of the result are sorted. */
Sparse sparse_transpose(const Sparse *matrix);

/* The given lines, in the given order. */
Sparse sparse_select(const Sparse *matrix, const int *lines, int count);

/* The product of two general matrices. */
Sparse sparse_multiply(const Sparse *left, const Sparse *right);

/* The product of one line with x. */
double sparse_dot(const Sparse *matrix, int line, const double *x);

/* y += scale * line. */
void sparse_add_line(const Sparse *matrix, int line, double scale, double *y);

/* y += scale * A x, for a symmetric A. */
void sparse_add_symmetric_product(const Sparse *matrix, double scale, const double *x, double *y);

/* Entries in any order, from which a matrix is built. A zeroed Triplets is empty. */
typedef struct {
    struct Triplet {
        int line, position;
        double value;
    } * entries;
    size_t count, capacity;
} Triplets;

void triplets_add(Triplets *triplets, int line, int position, double value);

/* Adds to a symmetric matrix's entry (i, j), whichever triangle that names. */
void triplets_add_symmetric(Triplets *triplets, int i, int j, double value);

/* Sums the entries that share a place, keeps explicit zeros, and empties the triplets. */
Sparse triplets_compress(Triplets *triplets, int lines, int width);

#endif
