/* Everything about the missing cells' law that one precision and its constraints determine. */
#ifndef RAGGED_GAUSS_IMPUTE_H
#define RAGGED_GAUSS_IMPUTE_H

#include "gauss/gaussian.h"

/* The law N(K^-1 rhs, K^-1). */
typedef struct {
    Sparse matrix; /* K, symmetric */
    double *rhs;
    bool has_density;           /* whether a model gave the next field */
    double log_density_at_zero; /* of the complete data, with every cell at 0 */
} Precision;

void precision_free(Precision *precision);

/* Sets log_density_at_zero from the log density of the complete data with the cells at x. */
void precision_set_density(Precision *precision, const double *x, double log_density);

typedef struct {
    int n_cells, n_draws;
    double *mean, *variance;       /* [cell] given the constraints */
    double *draws;                 /* [draw][cell] */
    double log_determinant;        /* of K */
    double log_integral;           /* see gaussian_log_integral */
    double log_constraint_density; /* log p(z) under N(K^-1 rhs, K^-1); 0 with no constraints */
    double log_likelihood;         /* log p(observed, z); NaN unless the precision has a density */
} Imputed;

void imputed_free(Imputed *imputed);

/*
 * If the failure is that K is not positive definite, *bad_cell is a cell at which that showed, for
 * a caller who knows its name; otherwise *bad_cell is -1.
 */
bool impute(const Precision *precision, const Constraints *constraints, int n_draws, Random *random,
            Imputed *imputed, int *bad_cell, Error *error);

#endif
