/*
 * The missing cells' precision and right-hand side in G y = c + e, e ~ N(0, Sigma):
 *     K = Gm' Sigma^-1 Gm,    rhs = Gm' Sigma^-1 (c - Go yo),
 * where Gm and Go are the missing and observed cells' columns of G (section 2.1 of Chan, Poon and
 * Zhu 2023). Equations whose errors Sigma joins, directly or not, form a block, which is dense.
 */
#ifndef RAGGED_GAUSS_EQUATIONS_H
#define RAGGED_GAUSS_EQUATIONS_H

#include "base/error.h"
#include "gauss/sparse.h"

typedef struct Equations Equations;

/*
 * Takes only the patterns, and makes that of K. Sigma is symmetric and includes its diagonal.
 * `number` gives each cell's place among the `missing` cells, or -1.
 */
Equations *equations_analyse(const Sparse *g, const Sparse *sigma, const int *number, int missing,
                             Sparse *precision, Error *error);
void equations_free(Equations *equations);

/*
 * Sets K and rhs from gap = c - Go yo; `source` is that of G's Repeats. If Sigma is not positive
 * definite, returns false and sets an equation at fault.
 */
bool equations_reduce(Equations *equations, const Sparse *g, const int *source, const Sparse *sigma,
                      const double *gap, Sparse *precision, double *rhs, int *bad_equation);

/* The log density of the errors under N(0, Sigma), for a Sigma that the above has accepted. */
double equations_log_density(Equations *equations, const Sparse *sigma, const double *errors);

#endif
