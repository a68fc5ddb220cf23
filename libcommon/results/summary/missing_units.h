/* The missing cells in their series' own units. */
#ifndef RAGGED_RESULTS_SUMMARY_MISSING_UNITS_H
#define RAGGED_RESULTS_SUMMARY_MISSING_UNITS_H

#include "models/chains/stored.h"
#include "results/summary/block.h"

/*
 * Adds `transformed` and `level` to the block of /posterior/y_missing. Levels are inverted draw by
 * draw, and are NaN where no earlier level is known.
 */
bool missing_units_add(Block *block, const StoredArray *y_missing, const Panel *panel,
                       const Pattern *pattern, Error *error);

#endif
