/* The series of a formula, as an input of its own with one column. */
#ifndef RAGGED_PANEL_DERIVED_H
#define RAGGED_PANEL_DERIVED_H

#include "panel/formula.h"
#include "panel/time_series.h"
#include "panel/transform.h"

typedef struct {
    Formula formula;
    Sheet *sheet; /* without rows until it is computed */
    TransformInput input;
} Derived;

/* For a panel whose first input is `first`. Always call derived_free. */
bool derived_read(Derived *derived, const char *text, const TransformInput *first, Error *error);
void derived_free(Derived *derived);

/* From the levels of each of the formula's ingredients, which must have one frequency. */
bool derived_compute(Derived *derived, const TimeSeries *ingredients, Names *notes, Error *error);

#endif
