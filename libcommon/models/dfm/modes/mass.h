/* How much posterior mass lies in the mode that a chain is in. */
#ifndef RAGGED_MODELS_DFM_MASS_H
#define RAGGED_MODELS_DFM_MASS_H

#include "models/dfm/state.h"

/*
 * Averaged over the sweeps of a settled chain with Gaussian errors, this estimates the log of its
 * mode's mass, up to a constant that depends on the data and on the number of factors. It is the
 * log density plus the entropy of a Gaussian fitted to each of f, the loadings and h. Call it
 * straight after a sweep, whose factorisations it uses.
 *
 * It ignores how the blocks depend on each other, which favours some modes by about a hundred nats
 * on FRED-MD: good for telling a negligible mode from a leading one, and no more.
 */
double dfm_log_mass(const DfmState *state);

#endif
