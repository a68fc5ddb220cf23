/*
 * Solves the saddle-point (KKT) system K x + M' u = b, M x - V u = z, for a sparse positive
 * definite K and a diagonal V >= 0. Then x is the mean of N(K^-1 b, K^-1) given z = M x + N(0, V),
 * and u holds the multipliers. One factorisation serves any b and z, which gauss/gaussian.h does
 * not offer.
 */
#ifndef RAGGED_RESULTS_NEWS_SADDLE_H
#define RAGGED_RESULTS_NEWS_SADDLE_H

#include "base/error.h"
#include "gauss/sparse.h"

typedef struct Saddle Saddle;

/* Takes over M and V. Exact rows may be redundant. */
Saddle *saddle_new(Sparse rows, double *variance);
void saddle_free(Saddle *saddle);

/* Adds to an entry of K, in either triangle. Every round must name the same entries. */
void saddle_add(Saddle *saddle, int i, int j, double value);

/* Factors what was added, and begins another round. */
bool saddle_factor(Saddle *saddle, Error *error);

/* Overwrites b with x, and z with u. False if the exact rows contradict each other. */
bool saddle_solve(Saddle *saddle, double *b, double *z);

#endif
