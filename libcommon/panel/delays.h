/* The flag --delays. Each item is a delay for all series, NAME=DELAY, or the path of a table. */
#ifndef RAGGED_PANEL_DELAYS_H
#define RAGGED_PANEL_DELAYS_H

#include "base/error.h"
#include "io/names.h"
#include "panel/delay.h"

bool delays_is_table(const char *item);

/*
 * Sets delays[i] for each of the `series` that the items cover, and leaves the others alone.
 * Whatever their order, NAME=DELAY overrides a table, and a table the delay for all.
 */
bool delays_read(const Names *items, const Names *series, Delay *delays, Error *error);

#endif
