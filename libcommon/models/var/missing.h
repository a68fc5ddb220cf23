/* The Gaussian law of the missing cells, initial values too, given all else. */
#ifndef RAGGED_MODELS_VAR_MISSING_H
#define RAGGED_MODELS_VAR_MISSING_H

#include "gauss/impute.h"
#include "models/var/state.h"

typedef struct VarMissingWork VarMissingWork;

/* NULL if the constraints contradict each other, or memory would not hold the precision. */
VarMissingWork *var_missing_work_new(const VarModel *model, Error *error);
void var_missing_work_free(VarMissingWork *work);

/* [cell] The shortest values that meet the hard constraints. */
const double *var_missing_origin(const VarMissingWork *work);

/* Those below fail if Sigma or the cells' precision is not positive definite. */

/* Draws every cell in one step. Does not allocate. */
bool var_draw_missing(VarState *state, VarMissingWork *work);

/*
 * A new K and K mu, in the model's order of the cells, with the complete-data density. Sets the
 * cells to 0. Free the precision even after a failure.
 */
bool var_missing_precision(VarState *state, VarMissingWork *work, Precision *precision);

/*
 * The log likelihood with the cells integrated out, up to a constant, or -INFINITY. Leaves the
 * cells at their mean, the weights measured, and in spread[window][window] the sum over the rows
 * of weight times the covariance of the row's window.
 */
double var_integrate_missing(VarState *state, VarMissingWork *work, double *spread);

#endif
