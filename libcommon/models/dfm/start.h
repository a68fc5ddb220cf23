/* Ways to put a chain somewhere sensible. None of them is a valid move: they are for warm-up. */
#ifndef RAGGED_MODELS_DFM_START_H
#define RAGGED_MODELS_DFM_START_H

#include "models/dfm/state.h"

/*
 * Starts each factor at its anchor, and fits the rest of the model
 * around them. `missing` has a value for each cell, or is NULL for zeros.
 */
bool dfm_start_at_anchors(DfmState *state, const double *missing, Error *error);

/*
 * Starts each factor half way between its anchor and a random series of its block, at
 * a random scale, and each volatility at a random level. Nothing holds the anchors.
 */
bool dfm_start_scattered(DfmState *state, const double *missing, Error *error);

/*
 * Starts from a chain of another model of the same data: factor j is `source`'s factor origin[j],
 * or noise if that is -1. The loadings are fitted anew, and volatilities are raised where the fit
 * has become worse.
 */
void dfm_start_from(DfmState *state, const DfmState *source, const int *origin);

/* Starts where a chain of the same factors is, but with these missing cells. */
void dfm_start_in_mode(DfmState *state, const DfmState *source, const double *missing);

/* Keeps the factors, AR terms and variances that the state was given, and fits the loadings. */
void dfm_start_as_given(DfmState *state, const double *missing);

/* Raises h wherever the innovations are too large for it. */
void dfm_cover_innovations(DfmState *state);

#endif
