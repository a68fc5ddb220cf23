/* From a line of outside information to a statement about cells. */
#ifndef RAGGED_INFORMATION_OUTSIDE_CONSTRAINT_H
#define RAGGED_INFORMATION_OUTSIDE_CONSTRAINT_H

#include "information/constraint_builder.h"
#include "information/outside.h"

/*
 * Adds a row for each line, and empties the builder into `constraints`, on failure too. Fails if
 * exact lines contradict the data or each other.
 */
bool outside_finish(const Outside *outside, ConstraintBuilder *builder, Constraints *constraints,
                    Error *error);

/* Of a line that was added: "OIL is 78 in 2026-06 (+30% on the 60 of 2026-01)". A new string. */
char *outside_in_words(const OutsideValue *given, const Panel *panel);

#endif
