/*
 * What follows a crossing's restraints between its whole sweeps: only the part of the model that
 * they bear on, which is the part that lags behind and a cheap one.
 */
#ifndef RAGGED_MODELS_DFM_RELAXATION_H
#define RAGGED_MODELS_DFM_RELAXATION_H

#include "models/dfm/blocks.h"

/* Each is exactly reversed by the same call with `backwards` the other way, and can fail as a
 * sweep can. */

/* The factors of the shock's months, and all volatilities around them. */
bool dfm_relax_shock(DfmState *state, Span shock, bool backwards);

/* The series whose volatilities are restrained, and the combination of factors that they pin. */
bool dfm_relax_series(DfmState *state, bool backwards);

#endif
