/*
 * The slow part of the growth of each series whose mean drifts. The drifting mean alone is only an
 * intercept, since the factors have slow swings of their own.
 */
#ifndef RAGGED_RESULTS_SUMMARY_TREND_GROWTH_H
#define RAGGED_RESULTS_SUMMARY_TREND_GROWTH_H

#include "results/summary/summary.h"

/*
 * If the summary has trends, appends the block "trend_growth" with their axes: the drifting mean
 * plus a moving average of the rest of the series. Its bands are those of the drifting mean plus
 * that average of what the factors add. It is in the units of results/units.h, without diagnostics.
 */
bool trend_growth_add(Summary *summary, const Store *store, Error *error);

#endif
