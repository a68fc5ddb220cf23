/* A caller's joint law and constraints: checked, copied, and conditioned on the observed cells. */
#ifndef RAGGED_GAUSS_LIBRARY_PROBLEM_H
#define RAGGED_GAUSS_LIBRARY_PROBLEM_H

#include "gauss/conditional.h"
#include "gauss/folding.h"
#include "gauss/library/ragged.h"

/* The arguments of an analysis and of an update, in either form. */
typedef struct {
    bool by_equations;
    const ragged_matrix *g, *symmetric; /* G, and Sigma or Q */
    const int *missing;
    const ragged_matrix *m;
    const double *variance;
} GivenPatterns;

typedef struct {
    bool by_equations;
    const ragged_matrix *g, *symmetric, *x;
    const double *vector; /* beta or b */
    const double *y, *z;
} GivenValues;

typedef struct {
    Sparse square; /* Sigma or Q in the caller's pattern */
    Folding folding;
    Joint joint;
    Conditional *conditional;
} Problem;

Problem *problem_analyse(const GivenPatterns *given, Error *error);
void problem_free(Problem *problem);

/* As conditional_update. */
bool problem_update(Problem *problem, const GivenValues *given, int *bad_cell, Error *error);

#endif
