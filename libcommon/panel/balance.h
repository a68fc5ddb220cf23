/* Which series a balanced panel does without. */
#ifndef RAGGED_PANEL_BALANCE_H
#define RAGGED_PANEL_BALANCE_H

#include "panel/target.h"

#include <jansson.h>

/*
 * Adds to `dropped` the series that have a gap. Targets and aggregated series stay, and so does
 * one series for each of the first `factors` entries of `anchors` (see anchors.h), which the model
 * cannot do without. Rows after the panel's last value are a horizon, not a gap.
 */
void balance_drop(const Panel *panel, const Targets *targets, const json_t *anchors, int factors,
                  bool *dropped, Names *notes);

#endif
