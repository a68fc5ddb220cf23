/* The factor model's /posterior. */
#ifndef RAGGED_MODELS_DFM_FILES_POSTERIOR_H
#define RAGGED_MODELS_DFM_FILES_POSTERIOR_H

#include "models/dfm/files/problem.h"
#include "models/dfm/files/record.h"

/* Those that the quantities need, but for chain and draw. */
bool dfm_posterior_axes(const DfmProblem *problem, Store *store, Error *error);

/* The axes, and the attributes model, sampler and anchors. */
bool dfm_posterior_begin(const DfmProblem *problem, DfmKind kind, Store *store, Error *error);

/* h_mean, h_sd and h_last, and scale_last if the errors have fat tails; `running` is by chain. */
bool dfm_posterior_finish(const DfmEnsemble *ensemble, const DfmRunning *running, Store *store,
                          Error *error);

/*
 * Sets the state to a stored draw of the same model and panel. A `draw` of -1 is the last, the only
 * one whose volatilities are always stored.
 */
bool dfm_posterior_read_draw(const Store *store, const DfmProblem *problem, int chain, int draw,
                             DfmState *state, Error *error);

#endif
