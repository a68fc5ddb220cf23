/* Notes on the series of a new panel that a user would want to look at again. */
#ifndef RAGGED_PANEL_SERIES_NOTES_H
#define RAGGED_PANEL_SERIES_NOTES_H

#include "panel/series_list.h"

/* The list's entries are the panel's series. */
void series_notes_gather(const Panel *panel, const SeriesList *list,
                         const TransformSettings *settings, Names *notes);

#endif
