/* Whether a series is plainly a growth rate or a sum from January, by its values and its name. */
#ifndef RAGGED_PANEL_FORM_GUESS_H
#define RAGGED_PANEL_FORM_GUESS_H

#include "panel/time_series.h"

/* FORM_LEVEL unless it plainly is another. `words` are the series' name and description. */
Form form_guess(const TimeSeries *levels, const char *words);

#endif
