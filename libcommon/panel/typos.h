/* Values that are most likely mistyped, or stand for a missing one. */
#ifndef RAGGED_PANEL_TYPOS_H
#define RAGGED_PANEL_TYPOS_H

#include "panel/series_list.h"

/*
 * Counts them in each entry's `suspects`, from the period of day `from` on, and names them. With
 * `drop`, the typos become missing. The entries have their codes.
 */
void typos_find(SeriesList *list, int from, bool drop, Names *notes);

#endif
