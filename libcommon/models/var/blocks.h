/*
 * The updates that make up a sweep. Each leaves the posterior invariant, and none allocates.
 * Those that return a bool fail if rounding has left a matrix that is not positive definite.
 */
#ifndef RAGGED_MODELS_VAR_BLOCKS_H
#define RAGGED_MODELS_VAR_BLOCKS_H

#include "gauss/impute.h"
#include "models/var/state.h"

/* ---- coefficients.c ---- */

VarCoefficientWork *var_coefficient_work_new(const VarModel *model, Arena *arena);

/* An exact joint draw under the normal prior; a Gibbs scan that is close to one under Minnesota. */
bool var_draw_coefficients(VarState *state);

/* ---- covariance.c ---- */

/* Draws Sigma, and leaves the residuals measured. */
bool var_draw_covariance(VarState *state);

/* Adds a constant to h and takes it out of Sigma. Needs the whitener, and spoils it. */
void var_shift_level(VarState *state);

/* ---- volatility.c and tails.c: these need the distances ---- */

void var_draw_volatility(VarState *state);

/* The scales of Student-t errors, or the outliers and their chance. */
void var_draw_tails(VarState *state);

/* ---- missing.c ---- */

VarMissingWork *var_missing_work_new(const VarModel *model, Error *error);
void var_missing_work_free(VarMissingWork *work);

/*
 * K and K mu of the missing cells given all else, in the model's order, and the complete-data
 * density. The state owns them. Sets the cells to 0. NULL if Sigma is not positive definite.
 */
const Precision *var_missing_precision(VarState *state);

/* Draws every missing cell, initial values too, in one step. */
bool var_draw_missing(VarState *state);

/* ---- sweep.c ---- */

bool var_advance(VarState *state, int sweeps, Error *error);

#endif
