/* The passes over every entry of a large matrix. Memory, not arithmetic, should set their pace. */
#ifndef RAGGED_GAUSS_LONG_PASSES_H
#define RAGGED_GAUSS_LONG_PASSES_H

#include "base/isa.h"
#include "gauss/repeats.h"

#include <stdbool.h>

/* Copies all the values, and says whether they are finite. */
typedef bool CopyFinite(const double *from, size_t count, double *to);
DECLARE_KERNEL(CopyFinite, copy_finite);

/*
 * For matrices with the same indptr: sets each line's source, and copies the values of the lines
 * that are their own. False if a value is not finite, or the indices differ.
 */
typedef bool CopySources(const Sparse *from, Sparse *to, Repeats *repeats);
DECLARE_KERNEL(CopySources, copy_sources);

/* gap = c - A x, for a general A whose lines have these sources. */
typedef void SparseGap(const double *c, const Sparse *matrix, const int *source, const double *x,
                       double *gap);
DECLARE_KERNEL(SparseGap, sparse_gap);

#endif
