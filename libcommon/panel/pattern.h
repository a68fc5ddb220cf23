/* The group /pattern: the missing cells of a panel, ordered by series and then by time. */
#ifndef RAGGED_PANEL_PATTERN_H
#define RAGGED_PANEL_PATTERN_H

#include "panel/panel.h"

/* Before a series' first observation, between two of them, or after its last. */
typedef enum { GAP_LEADING, GAP_INTERIOR, GAP_EDGE } Gap;

typedef struct {
    int n_cells;
    int *cell_time, *cell_series; /* [cell] row and column in the panel */
    int *cell_gap;                /* [cell] a Gap */
    int *first_cell; /* [series + 1] series i has cells first_cell[i] .. first_cell[i + 1] - 1 */
} Pattern;

Pattern *pattern_find(const Panel *panel);

/* Accepts NULL. */
void pattern_free(Pattern *pattern);

/* Checks that the stored cells are exactly the panel's missing ones, in order. */
Pattern *pattern_read(const Store *store, const Panel *panel, Error *error);
bool pattern_write(const Pattern *pattern, Store *store, Error *error);

/* "leading", "interior" or "edge". */
const char *pattern_gap_name(Gap gap);

/*
 * Inverts the transformation along a completed path: from a standardised value for each cell,
 * gives each cell's level in its series' own units. A published level is kept; any other
 * continues from the levels before it, or is NaN if they are unknown. An aggregated
 * series' levels average to the published ones, or end in them. The cost is O(cells).
 */
void pattern_levels(const Pattern *pattern, const Panel *panel, const double *values,
                    double *levels);

#endif
