/* Dates that are read together, since one alone may have two meanings. */
#ifndef RAGGED_PANEL_CSV_DATES_H
#define RAGGED_PANEL_CSV_DATES_H

#include "panel/csv/date.h"
#include "panel/csv/table.h"

/*
 * Reads the given rows of a column, as days since 1970-01-01. The column as a whole settles
 * whether the day or the month comes first, the century of two-digit years, whether 1957:04 and
 * 19574 are quarters, and whether a time in UTC stands for the next day's midnight.
 */
bool dates_read(const Table *table, int column, const int *rows, int count, int *days,
                Error *error);

/*
 * The same for cells in any order, where dates may repeat. A bare year is read too, as its first
 * day.
 */
bool dates_read_unordered(const Table *table, const Place *places, int count, int *days,
                          Error *error);

/* Likewise, for dates of publication, in which a number never counts quarters. */
bool dates_read_vintages(const Table *table, const Place *places, int count, int *days,
                         Error *error);

/* Whether dates such as 1957:01 count quarters: they run from 1 to 4, over more than a year. */
bool dates_count_quarters(const Date *dates, int count);

#endif
