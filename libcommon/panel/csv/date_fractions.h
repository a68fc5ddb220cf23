/*
 * Dates that look like numbers: 2015.25 for a quarter or 2015.083 for a month, as R and Matlab
 * write them, and 2015.02 or 2015.2 for a period's number. One alone could mean several things.
 */
#ifndef RAGGED_PANEL_CSV_DATE_FRACTIONS_H
#define RAGGED_PANEL_CSV_DATE_FRACTIONS_H

#include "panel/csv/table.h"

/*
 * If a column has such dates, evenly spaced, makes a copy in which they are written as 2015-04. It
 * borrows the table's text, and needs table_free.
 */
bool date_fractions_rewrite(Table *rewritten, const Table *table);

#endif
