/* The group /modes: what the search and the crossings found. */
#ifndef RAGGED_MODELS_DFM_FILES_MODES_H
#define RAGGED_MODELS_DFM_FILES_MODES_H

#include "models/dfm/files/problem.h"

bool dfm_modes_write(const DfmEnsemble *ensemble, const Panel *panel, Store *store, Error *error);

#endif
