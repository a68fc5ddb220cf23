/* From a line of outside information to a statement about cells. */
#ifndef RAGGED_INFORMATION_OUTSIDE_CONSTRAINT_H
#define RAGGED_INFORMATION_OUTSIDE_CONSTRAINT_H

#include "information/constraint_builder.h"
#include "information/outside.h"

/* Adds one row. The message on failure does not say where the line is. */
bool outside_add_constraint(const OutsideValue *given, ConstraintBuilder *builder, Error *error);

#endif
