/* Where the numbers of each block of equations come from and go to. See equations.h. */
#ifndef RAGGED_GAUSS_EQUATION_PLAN_H
#define RAGGED_GAUSS_EQUATION_PLAN_H

#include "base/error.h"
#include "gauss/sparse.h"

/* The positions in one line of a matrix. */
typedef struct {
    int count;
    const int *items;
} Line;

static inline Line line_of(const Sparse *matrix, int line)
{
    const int start = matrix->indptr[line];
    return (Line){matrix->indptr[line + 1] - start, matrix->indices + start};
}

typedef struct {
    int from, to;
} Move;

/*
 * A block's moves and places count from its own first entries of Sigma and K, and from the start of
 * each line of G. So in a time series most blocks have those of the block before, and share them.
 */
typedef struct {
    int sigma, k;       /* those first entries */
    int moves, places;  /* where its own begin */
    int of_sigma, of_g; /* how many moves lead from each matrix in turn to a Whitening's rows */
} BlockPlan;

typedef struct {
    Sparse members; /* a line for each block: its equations */
    Sparse touched; /* a line for each block: the missing cells in those equations */
    BlockPlan *block;
    int *missing_in; /* each equation */
    Move *moves;
    int *places; /* in K, of each block's W' W, by rows of the upper triangle */
} EquationPlan;

/* As equations_analyse. Free the plan even if it fails. */
bool equation_plan_make(EquationPlan *plan, const Sparse *g, const Sparse *sigma, const int *number,
                        int missing, Sparse *precision, Error *error);
void equation_plan_free(EquationPlan *plan);

#endif
