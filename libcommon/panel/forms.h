/* Series that are published as growth rates, or as sums from January. */
#ifndef RAGGED_PANEL_FORMS_H
#define RAGGED_PANEL_FORMS_H

#include "panel/series_list.h"

/*
 * Sets each entry's `guess` where its recipe would misread it, and adopts or notes that. Then turns
 * sums from January into each period's own amount.
 */
bool forms_apply(SeriesList *list, int calendar, const TransformSettings *settings, Names *notes,
                 Error *error);

#endif
