/*
 * The law of x ~ N(K^-1 rhs, K^-1) given hard and soft constraints, for any sparse K.
 *
 * A sampler calls gaussian_analyse once, then gaussian_update and gaussian_draw every sweep; those
 * two neither allocate nor analyse. Each thread needs a Gaussian of its own.
 */
#ifndef RAGGED_GAUSS_GAUSSIAN_H
#define RAGGED_GAUSS_GAUSSIAN_H

#include "base/random.h"
#include "gauss/constraints.h"

typedef struct Gaussian Gaussian;

/* Takes only the pattern of K. The constraints may be NULL; neither argument is kept. */
Gaussian *gaussian_analyse(const Sparse *precision, const Constraints *constraints, Error *error);
void gaussian_free(Gaussian *gaussian);

/*
 * Sets K, which has the analysed pattern, and rhs. If K is not positive definite where the
 * constraints leave x free, returns false and sets a cell at which that showed.
 */
bool gaussian_update(Gaussian *gaussian, const Sparse *precision, const double *rhs, int *bad_cell);

/* Takes a new z, for the rows and variances analysed. An update must follow. Allocates nothing. */
bool gaussian_set_z(Gaussian *gaussian, const Constraints *constraints, Error *error);

/* The rest describe the law set by the last update. Vectors have one value for each cell. */

const double *gaussian_mean(const Gaussian *gaussian);
void gaussian_draw(Gaussian *gaussian, Random *random, double *x);

/* The draw that these standard normals give: one for each cell, less the independent hard rows. */
void gaussian_draw_with(Gaussian *gaussian, const double *normals, double *x);

/* Exact marginal variances. */
void gaussian_variances(const Gaussian *gaussian, double *variances);

/* log det K when there are no constraints; otherwise that of the free coordinates' precision. */
double gaussian_log_determinant(const Gaussian *gaussian);

/* rhs' x - x' K x / 2. */
double gaussian_exponent(const Sparse *precision, const double *rhs, const double *x);

/*
 * The log of the integral of exp(rhs' x - x' K x / 2) p(z | x) over x, for the K and rhs of the
 * last update. It gives the observed-data likelihood of section 2.1:
 *     log p(observed, z) = log p(observed, x = 0) + gaussian_log_integral.
 * Redundant hard rows carry no density of their own.
 */
double gaussian_log_integral(const Gaussian *gaussian, const Sparse *precision, const double *rhs);

/* log p(observed, z) - log p(observed, x = mean), in which no large terms cancel. */
double gaussian_log_volume(const Gaussian *gaussian);

#endif
