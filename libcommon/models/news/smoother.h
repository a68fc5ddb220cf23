/*
 * Conditional means of the factors and missing values given the observed ones, and the weight of
 * each observation in them. One sparse Cholesky factor of their joint precision serves both.
 */
#ifndef RAGGED_MODELS_NEWS_SMOOTHER_H
#define RAGGED_MODELS_NEWS_SMOOTHER_H

#include "base/error.h"
#include "models/news/parameters.h"

typedef struct Smoother Smoother;

/* For the cells that are NaN in this grid, among them all the factors'. Takes only the sizes. */
Smoother *smoother_new(const Parameters *sizes, const double *grid);
void smoother_free(Smoother *smoother);

/* Must precede the rest. The parameters are not kept. */
bool smoother_update(Smoother *smoother, const Parameters *parameters, Error *error);

/* Copies a grid, with the conditional mean in each unknown cell. */
void smoother_fill(Smoother *smoother, const double *grid, double *filled);

/* The grid w, 0 in the unknown cells, for which the conditional mean of `cell` is w' x. */
void smoother_weights(Smoother *smoother, size_t cell, double *weights);

#endif
