/*
 * The series that cannot do without AR terms. With a white error a forecast is the common part
 * alone, so a persistent series would jump from its last value to whatever the factors make of it.
 */
#ifndef RAGGED_MODELS_DFM_FILES_PERSISTENT_H
#define RAGGED_MODELS_DFM_FILES_PERSISTENT_H

#include "models/dfm/loading_prior.h"
#include "panel/panel.h"

/* Whether a series moves slowly. One of aggregated differences, as GDP growth, never counts. */
bool persistent_series(const Panel *panel, int series);

/* Whether a factor's anchor is persistent, and the factor cannot be trusted to carry that. */
bool persistent_beyond_factor(const Panel *panel, const LoadingPattern *pattern, int factor);

#endif
