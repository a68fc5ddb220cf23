/*
 * The missing cells as they are reported. A floor is there to limit a series' weight in the
 * factors, and does so by overstating the variance of its errors. The chain keeps to that model;
 * what it reports has the overstatement taken out again, and never feeds back.
 */
#ifndef RAGGED_MODELS_DFM_ESTIMATES_H
#define RAGGED_MODELS_DFM_ESTIMATES_H

#include "models/dfm/state.h"

/*
 * Each cell's value with its surprise scaled down to the size of the series' observed innovations
 * in the months around it. Months before `from` are not consulted. Hard constraints still hold. The
 * result lies in the state's room to work.
 */
const double *dfm_estimates(const DfmState *state, int from);

#endif
