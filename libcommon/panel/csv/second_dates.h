/* Where a table's dates repeat, another column of dates may be what tells its rows apart. */
#ifndef RAGGED_PANEL_CSV_SECOND_DATES_H
#define RAGGED_PANEL_CSV_SECOND_DATES_H

#include "panel/csv/table.h"

/* Where the other dates mostly lie, against the month or quarter of the first. */
typedef enum {
    DATES_BEFORE, /* so that the first are days of release */
    DATES_WITHIN, /* as weeks within their month */
    DATES_AFTER,  /* as days of release */
    DATES_UNRELATED,
} Relation;

typedef struct {
    int column;
    Relation relation;
} SecondDates;

/* The first column of related dates in these rows. An empty cell of `column` repeats the last. */
SecondDates second_dates_find(const Table *table, int column, const int *rows, int count);

#endif
