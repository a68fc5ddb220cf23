/* Which series of which files enter a panel, and by which recipe. */
#ifndef RAGGED_PANEL_ROSTER_H
#define RAGGED_PANEL_ROSTER_H

#include "panel/recipe.h"
#include "panel/transform.h"

typedef struct {
    const TransformInput *input;
    int column;    /* among the sheet's series */
    Recipe recipe; /* without a name */
} Entry;

/* In the order of the files, and of the columns in each. */
typedef struct {
    Entry *entries; /* to be freed, also on failure */
    int count;
} Roster;

/* A recipe belongs to the first file that has its series. */
bool roster_choose(Roster *roster, const TransformInput *inputs, int n_inputs,
                   const TransformSettings *settings, Error *error);

#endif
