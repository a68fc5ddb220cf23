/* Finding a series by name, however the user or their software has spelt it. */
#ifndef RAGGED_PANEL_SERIES_H
#define RAGGED_PANEL_SERIES_H

#include "base/error.h"
#include "io/names.h"

/*
 * Whether two names are alike but for case, no-break spaces and what R's make.names does, which
 * turns "S&P 500" into "S.P.500" and "10Y" into "X10Y".
 */
bool series_names_match(const char *a, const char *b);

/* The position of the exact name, or else of the first that matches; or -1. */
int series_find(const Names *series, const char *name);

/* As series_find, but an absent name is an error that suggests the nearest. */
bool series_require(const Names *series, const char *name, int *position, Error *error);

/*
 * A name that ends in '?' may be absent, for a series that only some vintages have. Takes that mark
 * off, and says whether it was there.
 */
bool series_strip_optional(char *name);

/* Sets marked[i] for each of the `names` that `flag` gave. They may be optional. */
bool series_mark(const Names *series, const Names *names, const char *flag, bool *marked,
                 Error *error);

int series_count_kept(const bool *dropped, int n_series);

/* Finds two names that match, if there are any. */
bool series_find_duplicate(const Names *series, int *first, int *second);

#endif
