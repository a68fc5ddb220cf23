/* Where the header, the dates, the codes and the series lie in a table of dated series. */
#ifndef RAGGED_PANEL_CSV_LAYOUT_H
#define RAGGED_PANEL_CSV_LAYOUT_H

#include "panel/csv/table.h"

typedef struct {
    int header_row;
    int code_row, description_row; /* or -1 */
    int date_column;
    int n_rows, n_columns;
    int *rows;    /* of data, in the file's order */
    int *columns; /* of series */
    Names notes;
} Layout;

/*
 * Passes over titles, notes, rows of units and the like, a repeated header, FRED-QD's factors row,
 * and columns that are empty or hold row numbers, comments or further dates. Fails if cells and
 * names do not line up. Always call layout_free.
 */
bool layout_find(Layout *layout, const Table *table, Error *error);

void layout_free(Layout *layout);

/* A column of dates that are not mere numbers: the one so headed, or the first; or -1. */
int layout_written_dates(const Table *table);

/* Whether the column is dated by others: written ones, serial numbers to its left, or its head. */
bool layout_has_dates_for(const Table *table, int column);

/* Empty, or what pandas ("Unnamed: 3") and R ("X", "X.1", "...3") call a column without a name. */
bool layout_is_unnamed(const char *name);

#endif
