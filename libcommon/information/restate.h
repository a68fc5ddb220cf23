/* A newer vintage's panel and constraints as an earlier fit would have had them. */
#ifndef RAGGED_INFORMATION_RESTATE_H
#define RAGGED_INFORMATION_RESTATE_H

#include "gauss/constraints.h"
#include "panel/pattern.h"
#include "panel/target.h"
#include "panel/vintage_match.h"

typedef struct {
    Panel *panel;
    Pattern *pattern;
    Constraints constraints;
    Targets targets;
    VintageMatch match; /* of this panel in the fit's, which has every series */
    Names unknown;      /* the series left out: the fit lacks them, or has them in another form */
} Restated;

/*
 * Reads /panel, /pattern and /constraints. Each series gets the fit's center and scale, rebased if
 * it was, and periods before the fit's first are cut. Transformed values and levels are unchanged.
 * Fails if the calendars do not meet, or a target is unknown. Always call restated_free.
 */
bool restated_read(Restated *restated, const Store *store, const Panel *fitted, Error *error);
void restated_free(Restated *restated);

#endif
