/*
 * Dates as people and programs write them: 1959-01-31 (with or without a time), 1/31/1959,
 * 31.01.59, 31-Jan-1959, Jan-59, January 1959, Jan-Mar 1959, 1959-01, 1959M01, 1959Q1, 1Q1959,
 * 195901, 19590131 and a spreadsheet's serial number, 21581. Months may be named in English, Dutch,
 * French, German, Italian, Portuguese or Spanish. A mark such as (p) or * may follow.
 */
#ifndef RAGGED_PANEL_CSV_DATE_H
#define RAGGED_PANEL_CSV_DATE_H

#include <stdbool.h>

typedef struct {
    int year, month, day;
    bool short_year;  /* the century is a guess */
    const char *form; /* a letter for each field, as "Ymd"; "S" for a serial number */
    int minutes;      /* the time of day */
    bool in_utc;
} Date;

typedef enum { MONTH_FIRST, DAY_FIRST, ORDERS } Order;

/* The order matters only for the like of 1/2/1959. A two-digit year is put after 2000. */
bool date_parse(const char *cell, Order order, Date *date);

/* Whether its month is a bare number that could count quarters instead, as in 1959:04. */
bool date_may_count_quarters(const Date *date);

/* The like of 1959, or 1959.0, which date_parse does not take. */
bool date_is_year(const char *cell);

/* Whether the cell is a date in any of these forms. */
bool date_is_readable(const char *cell);

/* The same, and it cannot be taken for a number. */
bool date_is_written(const char *cell);

/* Whether it starts as a date does, with a digit or the name of a month. */
bool date_is_begun(const char *cell);

/* Reads a cell that starts with its year, and so needs no others to settle its meaning. */
bool date_read_year_first(const char *cell, int *day);

/* Whether a cell is written as a bare year, as a quarter, or otherwise. */
typedef enum { GRAIN_YEAR, GRAIN_QUARTER, GRAIN_FINE } Grain;
Grain date_grain(const char *cell);

typedef struct {
    Grain grain;
    int month; /* its last, from 1; 0 if the cell is no part of a year */
} YearPart;

/*
 * Reads Q1, M01, Jan and the like, and M13 or "Annual" for the whole year. A bare number counts
 * `numbers`, and is refused if that is GRAIN_YEAR.
 */
YearPart date_year_part(const char *cell, Grain numbers);

#endif
