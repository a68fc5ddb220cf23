/*
 * Conditional means of the factors and missing values given some of the evidence, and each series'
 * share in their moves. One sparse factorisation serves both. All values are net of the trends.
 */
#ifndef RAGGED_RESULTS_NEWS_SMOOTHER_H
#define RAGGED_RESULTS_NEWS_SMOOTHER_H

#include "results/news/evidence.h"

typedef struct Smoother Smoother;

/*
 * Given the items that are not NaN in `known`, which leaves out the factors and every cell of a
 * known statement. Takes only the sizes. The evidence must outlive the Smoother.
 */
Smoother *smoother_new(const Parameters *sizes, const Evidence *evidence, const double *known);
void smoother_free(Smoother *smoother);

bool smoother_knows(const Smoother *smoother, size_t item);

/* Must precede the rest. The parameters are not kept. */
bool smoother_update(Smoother *smoother, const Parameters *parameters, Error *error);

/* Overwrites each unknown item with its conditional mean. */
bool smoother_fill(Smoother *smoother, double *values, Error *error);

/* Sets the move of the known items, from one set of values to another. */
void smoother_set_move(Smoother *smoother, const double *from, const double *to);

/* Each series' share in what that move does to a target: its items' weights times their moves. */
void smoother_shares(Smoother *smoother, const Target *target, double *shares);

/*
 * Sets a grid to each unknown cell's conditional covariance with a target, and the rest to 0. That
 * is how far the target follows a pull on the cell.
 */
void smoother_influence(Smoother *smoother, const Target *target, double *grid);

#endif
