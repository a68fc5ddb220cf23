/* A look at each series before it enters a panel: whether it is usable, and with which code. */
#ifndef RAGGED_PANEL_SCREENING_H
#define RAGGED_PANEL_SCREENING_H

#include "panel/sample.h"

/*
 * Sets each recipe's code: its own, or else the file's, or else the default code, or else a guess
 * if the settings allow; for the amounts of sums from January, its own or else growth. Leaves out
 * the series that are empty or very short in the sample, unless a recipe insists on them.
 */
bool screening_apply(SeriesList *list, const Sample *sample, const TransformSettings *settings,
                     Names *notes, Error *error);

#endif
