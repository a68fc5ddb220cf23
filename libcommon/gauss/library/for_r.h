/*
 * ragged.h for R's .C, which passes only pointers to vectors and ignores a result. With these,
 * tools/r/R/library.R needs no compiler.
 *
 * The law's address lives in a raw vector, which starts as zeros. A matrix is two vectors: the
 * integers (rows, columns, indptr, indices), or a lone -1 for none, and the data. Without G the
 * symmetric matrix is Q; with it, Sigma. A call that succeeds leaves the message "".
 */
#ifndef RAGGED_GAUSS_LIBRARY_FOR_R_H
#define RAGGED_GAUSS_LIBRARY_FOR_R_H

#include "gauss/library/ragged.h"

void ragged_r_analyse(ragged_law **law, int *status, const char **message, const int *g,
                      const int *symmetric, const int *missing, const int *m, const double *m_data,
                      const double *variance);

void ragged_r_update(ragged_law **law, int *status, const char **message, const int *g,
                     const double *g_data, const int *symmetric, const double *symmetric_data,
                     const int *x, const double *x_data, const double *vector, const double *y,
                     const double *z);

/* Reads the "draw", "mean", "variances" or "log_likelihood". For a draw, pass the normals in. */
void ragged_r_read(ragged_law **law, int *status, const char **message, const char **what,
                   double *values);

void ragged_r_free(ragged_law **law);

#endif
