/* Lines that end early: a program's habit of leaving out empty last cells, or else damage. */
#ifndef RAGGED_PANEL_CSV_SHORT_ROWS_H
#define RAGGED_PANEL_CSV_SHORT_ROWS_H

#include "panel/csv/table.h"

/*
 * Among rows that should have `width` cells, short ones are accepted, with a note, if there are
 * several or the only one is at an end, where a ragged edge would be. Refused are a last line
 * without its line end, a lone one that has more likely lost a delimiter, and all if none is full.
 */
bool short_rows_check(const Table *table, const int *rows, int count, int width, Names *notes,
                      Error *error);

#endif
