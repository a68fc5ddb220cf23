/* What kind of numbers a series holds, by its values and its name. */
#ifndef RAGGED_PANEL_FORM_GUESS_H
#define RAGGED_PANEL_FORM_GUESS_H

#include "panel/time_series.h"

/* FORM_LEVEL unless it plainly is another. `words` are the series' name and description. */
Form form_guess(const TimeSeries *levels, const char *words);

/*
 * A code for a series of no special form: 1 for a balance, a diffusion index or a rate of change,
 * which keep to a mean; 2 for a rate, or what has no log; and 5 for the rest.
 */
int form_guess_code(const TimeSeries *levels);

#endif
