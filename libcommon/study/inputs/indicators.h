/*
 * What a nowcast of US GDP takes beyond FRED-MD: the files of INDICATORS, the series that are
 * derived from them, and their weights in the bridge. presets/indicators.json says which and how.
 *
 * Its formulas give points of annual growth. Retail sales are about 0.3 of GDP, so 120 is 400 times
 * that; business inventories are about 1.1 months of it, which gives 450. The weights are below 1
 * because a nowcast knows only the first month of the quarter, in nominal values.
 */
#ifndef RAGGED_STUDY_INPUTS_INDICATORS_H
#define RAGGED_STUDY_INPUTS_INDICATORS_H

#include "study/plan.h"

/* `usual_target` is whether the first target is GDP, in the units that the preset assumes. */
bool indicators_add(Plan *plan, const Names *vintages, bool usual_target, Error *error);

#endif
