/* What the outlook says of a series in a period, and in which unit. */
#ifndef RAGGED_RESULTS_OUTLOOK_MEASURE_H
#define RAGGED_RESULTS_OUTLOOK_MEASURE_H

#include "results/units.h"

/* Beside the frequencies of a panel. A period longer than the series' own has its mean level. */
enum { YEARLY = 1 };

/* Growth is on the period before, or on a year before. */
typedef enum { MEASURE_LEVEL, MEASURE_GROWTH, MEASURE_YEARLY, N_MEASURES } Measure;

/* Whether the series grows in per cent. Any other, as a rate or a balance, changes by amounts. */
bool measure_is_relative(const Panel *panel, int series);

/* A series that was given as growth has no level, and one of yearly growth has only that. */
bool measure_applies(const Panel *panel, int series, int frequency, Measure measure);

/* "level", "growth" or "yearly_growth"; or "change" or "yearly_change". */
const char *measure_name(const Panel *panel, int series, Measure measure);

/* The measure that has that name for the series, or N_MEASURES. */
Measure measure_named(const Panel *panel, int series, const char *name);

/* units_show turns a level, a change or the log of a ratio into the figure that is quoted. */
Units measure_units(const Panel *panel, int series, int frequency, Measure measure);

/* [row] The published figures, in each of the series' periods' last row; else NaN. A new array. */
double *measure_history(const Panel *panel, int series, Measure measure);

#endif
