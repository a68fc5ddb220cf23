/* How far a series' values have moved since they were first released. */
#ifndef RAGGED_PANEL_REVISIONS_H
#define RAGGED_PANEL_REVISIONS_H

#include "panel/releases.h"

/*
 * Of one series, from `all` its releases up to the vintage and the values then `in_force`. Counts
 * the periods that came out after the file's first release, and at least a year before the vintage.
 * Without enough of those, the variances are 0.
 */
Revisions revisions_measure(const Releases *releases, const Sheet *all, const Sheet *in_force,
                            int series, Vintage vintage);

#endif
