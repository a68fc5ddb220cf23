/* What an update needs of missing.c, beside the Gibbs block in blocks.h. */
#ifndef RAGGED_MODELS_DFM_MISSING_H
#define RAGGED_MODELS_DFM_MISSING_H

#include "models/dfm/state.h"

/*
 * Sets state->surprise for cells that were drawn by other means, under constraints whose values are
 * now `z`.
 */
bool dfm_measure_surprises(DfmState *state, const double *z, Error *error);

#endif
