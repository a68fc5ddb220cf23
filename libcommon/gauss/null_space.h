/* A sparse basis for the solutions of M x = 0. */
#ifndef RAGGED_GAUSS_NULL_SPACE_H
#define RAGGED_GAUSS_NULL_SPACE_H

#include "gauss/sparse.h"

#include <stdbool.h>

typedef struct {
    Sparse basis;        /* B, a line for each cell: the solutions are x = B u */
    bool *independent;   /* for each row of M; the others are combinations of these */
    double log_jacobian; /* log |dx / (du dz)|, where z = M x over the independent rows */
} NullSpace;

/* For a banded M, B is banded too, apart from the few solutions that cannot be local. */
NullSpace null_space_find(const Sparse *rows);
void null_space_free(NullSpace *space);

#endif
