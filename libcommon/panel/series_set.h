/* The series that a name stands for, in a setting that lists series. */
#ifndef RAGGED_PANEL_SERIES_SET_H
#define RAGGED_PANEL_SERIES_SET_H

#include "panel/target.h"

/* An exception to the names before it in a list is "-NAME", unless a series is spelt so. */
bool series_set_is_exception(const Panel *panel, const char *name);

/*
 * Sets chosen[i] for the series of that name. Failing one, the name is a group or one of the words
 * "all", "quarterly", "target", and "growth-target" for the targets that are quarterly growth.
 * A name that ends in '?' may match nothing. An exception clears chosen[i] instead.
 */
bool series_set_add(const Panel *panel, const Targets *targets, const char *name, bool *chosen,
                    Error *error);

#endif
