/*
 * A series whose tie to the factors has changed over the decades can have a mode for each era: its
 * loadings fit the one closely, and its volatility is high in the other. The dividend yield does.
 */
#ifndef RAGGED_MODELS_DFM_ERAS_H
#define RAGGED_MODELS_DFM_ERAS_H

#include "models/dfm/modes/rival_fits.h"

/*
 * Looks for one such series from a settled state, and if there is one gives `rivals` their sides:
 * in place 0 the loadings fit the earlier era. `spare` is overwritten.
 */
void dfm_find_eras(const DfmState *state, DfmState *spare, DfmRivalFits *rivals);

#endif
