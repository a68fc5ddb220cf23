/*
 * The law of the missing cells of a Gaussian vector y, given its observed cells and z = M y + e.
 *
 * It reduces the problem to the missing cells and hands that to a Gaussian, whose call order it
 * shares: analyse once, then update and read. Vectors have a value for every cell of y.
 */
#ifndef RAGGED_GAUSS_CONDITIONAL_H
#define RAGGED_GAUSS_CONDITIONAL_H

#include "base/memory.h"
#include "gauss/equations.h"
#include "gauss/gaussian.h"
#include "gauss/repeats.h"

/* The law of all of y: N(Q^-1 b, Q^-1), or that of G y = c + N(0, Sigma) for a square G. */
typedef struct {
    bool by_equations;
    Sparse matrix;   /* Q, which is symmetric, or G */
    double *vector;  /* b or c */
    Sparse sigma;    /* symmetric, with its diagonal */
    Repeats repeats; /* of G, whose data hold only the lines that are sources */
} Joint;

typedef struct {
    int cells;
    int *number;             /* of each cell among the missing ones, or -1 */
    Sparse rows;             /* M, over all cells */
    double *observed;        /* y, with 0 at the missing cells */
    Sparse precision;        /* the missing cells' K ... */
    double *rhs;             /* ... their right-hand side ... */
    Constraints constraints; /* ... and the constraints on them alone */
    Gaussian *gaussian;
    bool has_z;           /* whether the Gaussian holds the constraints' z */
    Equations *equations; /* the way to K from G ... */
    int *source;          /* ... or the entry of Q that each of K's is */
    double *work, *more_work;
    Arena arena;
} Conditional;

/*
 * Takes only the joint law's patterns. A cell is missing where the mask is not 0; with no mask, all
 * are. The constraints may be NULL, and their z is not read. No argument is kept.
 */
Conditional *conditional_analyse(const Joint *joint, const int *missing,
                                 const Constraints *constraints, Error *error);
void conditional_free(Conditional *law);

/*
 * Reads y at the observed cells only, and allocates nothing. If it fails because a matrix is not
 * positive definite, *bad_cell is where that showed; otherwise it is -1.
 */
bool conditional_update(Conditional *law, const Joint *joint, const double *y, const double *z,
                        int *bad_cell, Error *error);

/* The rest describe the law set by the last update. */

void conditional_mean(const Conditional *law, double *mean);
void conditional_draw(Conditional *law, Random *random, double *y);
void conditional_draw_with(Conditional *law, const double *normals, double *y);

/* Allocates. False if a variance overflows. */
bool conditional_variances(Conditional *law, double *variances, Error *error);

/* Whether the joint density's constant needs no factorisation: G is triangular, with no 0 pivot. */
bool joint_is_recursive(const Joint *joint);

/*
 * log p(observed, z). `whole` is the same joint law with every cell missing and no constraints; it
 * may be NULL if that law is recursive.
 */
double conditional_log_likelihood(Conditional *law, const Joint *joint, const Conditional *whole);

#endif
