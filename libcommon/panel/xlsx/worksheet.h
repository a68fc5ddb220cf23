/* One sheet of a workbook, as the table that saving it as CSV would give, but unrounded. */
#ifndef RAGGED_PANEL_XLSX_WORKSHEET_H
#define RAGGED_PANEL_XLSX_WORKSHEET_H

#include "panel/csv/table.h"
#include "panel/xlsx/workbook.h"

/*
 * A formula gives the value that was saved with it. The table borrows `name`, and its lines are the
 * sheet's rows. It may have none. Always call table_free.
 */
bool worksheet_read(Table *table, Workbook *book, int sheet, const char *name, Error *error);

/* The first sheet of the file that is neither hidden nor empty. Always call table_free. */
bool worksheet_read_first(Table *table, const Text *file, Error *error);

#endif
