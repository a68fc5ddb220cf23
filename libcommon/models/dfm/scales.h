/* What an update needs of scales.c, beside the Gibbs blocks in blocks.h. */
#ifndef RAGGED_MODELS_DFM_SCALES_H
#define RAGGED_MODELS_DFM_SCALES_H

#include "models/dfm/state.h"

/* As dfm_draw_shared_scale, but the months before `from` keep their scales. */
void dfm_draw_shared_scale_from(DfmState *state, int from);

#endif
