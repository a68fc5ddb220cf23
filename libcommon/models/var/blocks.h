/*
 * The updates that make up a sweep. Each leaves the posterior invariant, and none allocates.
 * Those that return a bool fail if rounding has left a matrix that is not positive definite.
 * The two largest have headers of their own: missing.h and latent.h.
 */
#ifndef RAGGED_MODELS_VAR_BLOCKS_H
#define RAGGED_MODELS_VAR_BLOCKS_H

#include "models/var/state.h"

/* ---- coefficients.c ---- */

typedef struct VarCoefficientWork VarCoefficientWork;

VarCoefficientWork *var_coefficient_work_new(const VarModel *model, Arena *arena);

/* An exact joint draw under the normal prior; a Gibbs scan that is close to one under Minnesota. */
bool var_draw_coefficients(VarState *state, VarCoefficientWork *work);

/* ---- covariance.c ---- */

/* Draws Sigma, and leaves the residuals measured. */
bool var_draw_covariance(VarState *state);

/* Adds a constant to h and takes it out of Sigma. Needs the whitener, and spoils it. */
void var_shift_level(VarState *state);

/* ---- volatility.c and tails.c: these need the distances ---- */

void var_draw_volatility(VarState *state);

/* The scales of Student-t errors, or the outliers and their chance. */
void var_draw_tails(VarState *state);

#endif
