/* A user's CSV file of nowcasts and scenarios: series,date,value and maybe sd, units, vintage. */
#ifndef RAGGED_INFORMATION_OUTSIDE_H
#define RAGGED_INFORMATION_OUTSIDE_H

#include "io/names.h"
#include "panel/csv/table.h"

enum {
    OUTSIDE_SERIES,
    OUTSIDE_DATE,
    OUTSIDE_VALUE,
    OUTSIDE_SD,
    OUTSIDE_UNITS,
    OUTSIDE_VINTAGE,
    OUTSIDE_COLUMNS
};

typedef struct {
    int row; /* of the table */
    const char *series;
    int day;
    double value, sd;
    bool in_levels;
} OutsideValue;

typedef struct {
    Table table;
    int column[OUTSIDE_COLUMNS]; /* in the table; past its end if the file lacks it */
    OutsideValue *values;
    int count;
} Outside;

/* Keeps the lines for `vintage` (a month, or 0) and those for any. Always call outside_free. */
bool outside_read(Outside *outside, const char *path, int vintage, Names *notes, Error *error);
void outside_free(Outside *outside);

#endif
