/* Which unanchored factor should go with which anchor. */
#ifndef RAGGED_MODELS_DFM_MODES_LABELS_H
#define RAGGED_MODELS_DFM_MODES_LABELS_H

#include "models/dfm/state.h"

/*
 * `state` has as many factors as `real`, and current loading moments. Its factor origin[l] is to be
 * the real model's factor l; this fills in each origin of -1 with one of the unanchored factors, so
 * that the anchors' fixed loadings cost least, and gives that factor its scale and sign.
 */
void dfm_assign_labels(DfmState *state, const DfmModel *real, int *origin);

#endif
