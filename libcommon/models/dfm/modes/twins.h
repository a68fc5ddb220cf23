/*
 * Twins are two series that the factors fit almost exactly, and in the same way. When they part, as
 * manufacturing output and capacity use did in April 2020, the factors follow one and the other's
 * volatility spikes. The bearer of that spike gets the larger sigma2, and with it every smaller
 * disagreement in the sample, so sweeps pass the spike over only once in thousands.
 */
#ifndef RAGGED_MODELS_DFM_TWINS_H
#define RAGGED_MODELS_DFM_TWINS_H

#include "models/dfm/modes/rival_fits.h"

/*
 * Gives `rivals` as their sides the twins whom the shock parts most, if by far more than the quiet
 * one could bear. The states are draws from one mode.
 */
void dfm_find_twins(const DfmState *const *states, int count, Span shock, DfmRivalFits *rivals);

#endif
