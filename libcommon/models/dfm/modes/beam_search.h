/* From a pilot with spare factors to candidates for the real model's leading mode. */
#ifndef RAGGED_MODELS_DFM_BEAM_SEARCH_H
#define RAGGED_MODELS_DFM_BEAM_SEARCH_H

#include "models/dfm/modes/pilot.h"

enum { MOST_CANDIDATES = 16 };

/*
 * A beam search through the subsets of the pilot's factors, dropping one at a time and running
 * `settle` sweeps after each. Frees `pilot`, and returns how many candidates it made, at most
 * `width`: each has as many factors as `real`, some without anchor.
 */
int dfm_beam_search(Pilot *pilot, const DfmModel *real, int width, int settle, Pilot **candidates);

#endif
