/* One series' way from its file to a column of the panel. */
#ifndef RAGGED_PANEL_COLUMN_H
#define RAGGED_PANEL_COLUMN_H

#include "panel/series_list.h"

/* Appends a screened series to a panel that has its times. */
bool column_add(Panel *panel, const Entry *entry, const TransformSettings *settings, Error *error);

#endif
