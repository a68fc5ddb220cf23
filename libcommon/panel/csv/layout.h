/* Where the header, the dates, the codes and the series lie in a table of dated series. */
#ifndef RAGGED_PANEL_CSV_LAYOUT_H
#define RAGGED_PANEL_CSV_LAYOUT_H

#include "panel/csv/table.h"

typedef struct {
    int header_row;
    int code_row; /* or -1 */
    int date_column;
    int n_rows, n_columns;
    int *rows;    /* of data, in the file's order */
    int *columns; /* of series */
} Layout;

/*
 * Passes over titles, notes, a repeated header, FRED-QD's factors row, and columns
 * that are empty or hold row numbers or remarks. Fails if cells and names do not line up. Always
 * call layout_free.
 */
bool layout_find(Layout *layout, const Table *table, Error *error);

void layout_free(Layout *layout);

#endif
