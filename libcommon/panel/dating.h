/* The vintage of a file: the month or day by whose end all that it holds had been published. */
#ifndef RAGGED_PANEL_DATING_H
#define RAGGED_PANEL_DATING_H

#include "io/vintage.h"
#include "panel/csv/sheet.h"

/* The month after the last row that has a value; for a quarter, after its end. */
int dating_by_data(const Sheet *sheet);

/* The vintage in the file's name; none if it has none, or if the data go on after its month. */
Vintage dating_by_name(const Sheet *sheet);

/* By name, or else by data. */
Vintage dating_vintage(const Sheet *sheet);

#endif
