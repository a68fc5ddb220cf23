/* Series that repeat another, perhaps in other units. */
#ifndef RAGGED_PANEL_COPIES_H
#define RAGGED_PANEL_COPIES_H

#include "panel/panel.h"

/*
 * For each series, the column of the one that stands for it: its own, unless it is a copy. Among
 * copies that is the default target, or else one without a suspect value, then the one with most
 * values, then the first.
 * Release the array with free.
 */
int *copies_find(const Panel *panel);

#endif
