/* The group /truth: a simulation's parameters and paths, in the units that a sampler sees. */
#ifndef RAGGED_MODELS_SIMULATE_TRUTH_H
#define RAGGED_MODELS_SIMULATE_TRUTH_H

#include "io/store.h"
#include "models/simulate/release.h"

/*
 * Standardising rescales each series, and with it the factor that the series anchors. So the
 * truth is restated for the standardised panel of the last vintage, with factors of mean zero:
 *
 *     y[t] = offset + loading f[t] + error[t].
 */
bool truth_write(const Agency *agency, Store *store, Error *error);

#endif
