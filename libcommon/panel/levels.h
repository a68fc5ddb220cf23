/*
 * Between a published level, as /panel/level has it, and the adjusted one to which a code is
 * applied. The adjusted level lacks the seasonal pattern. That of a growth rate is the ratio of the
 * two levels that it compares.
 */
#ifndef RAGGED_PANEL_LEVELS_H
#define RAGGED_PANEL_LEVELS_H

#include "panel/panel.h"

/* The code that turns adjusted levels into the transformed series, before the multiplier. */
int levels_code(const Panel *panel, int series);

/* The seasonal pattern in row t, which may lie outside the panel: later years have the last one's
 * seasons, and their own workdays. */
double levels_season(const Panel *panel, int t, int series);

/* The adjusted level, where the seasonal pattern is `season`. */
double levels_without(const Panel *panel, int series, double published, double season);

/* Each is for the period that holds row t. */
double levels_adjust(const Panel *panel, int t, int series, double published);
double levels_restore(const Panel *panel, int t, int series, double adjusted);

/* The panel's own level in row t, adjusted; NaN if it has none, as before its first rows. */
double levels_adjusted(const Panel *panel, int t, int series);

/* How much the seasonal pattern adds to the transformed value of that period. */
double levels_seasonal_effect(const Panel *panel, int t, int series);

/*
 * Over how many periods of this frequency the series' growth is compounded when it is quoted: a
 * year's if its recipe scales it to a year, as 400*dlog does a quarter's, and else 1.
 */
int levels_periods_quoted(const Panel *panel, int series, int frequency);

#endif
