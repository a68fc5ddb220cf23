/* A weekly panel seen month by month, so that its monthly series count in the choice. */
#ifndef RAGGED_MODELS_CHOICE_MONTHLY_H
#define RAGGED_MODELS_CHOICE_MONTHLY_H

#include "panel/aggregation.h"

/*
 * A new panel of the same series, in which a weekly one is as its monthly average would be. It has
 * no labels or levels. NULL unless the calendar is weekly, and some series has two years of months.
 */
Panel *monthly_view(const Panel *panel);

/* The weighted sum of a series' cells of y; NaN if any is missing or before the sample. Frees
 the weights. */
double weighted_sum(const Panel *panel, int series, Weights weights);

#endif
