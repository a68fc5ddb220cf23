/* A compressed matrix as the arrays indptr, indices and data of one group. */
#ifndef RAGGED_GAUSS_GROUPS_SPARSE_ARRAYS_H
#define RAGGED_GAUSS_GROUPS_SPARSE_ARRAYS_H

#include "gauss/sparse.h"
#include "io/store.h"

/* Takes entries in any order along a line, and sums those that share a place, as SciPy does. */
bool sparse_arrays_read(const Store *store, const char *group, int lines, int width, Sparse *matrix,
                        Error *error);
bool sparse_arrays_write(const Sparse *matrix, Store *store, const char *group, Error *error);

#endif
