/* Finds a series' seasonal pattern, by the method that docs/reference/series.md describes. */
#ifndef RAGGED_PANEL_SEASONS_H
#define RAGGED_PANEL_SEASONS_H

#include "panel/time_series.h"

/*
 * `levels` are months or quarters in which the pattern is additive. If there is a stable one,
 * returns true and sets `pattern` for each of their periods, gaps included; after the last level
 * the seasons repeat that year's. The pattern includes `effects`, those of the terms of workdays.h.
 */
bool seasons_find(const TimeSeries *levels, double *pattern, double *effects);

#endif
