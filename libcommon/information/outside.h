/* A user's CSV file of nowcasts and scenarios: series,date,value and maybe sd, units, vintage. */
#ifndef RAGGED_INFORMATION_OUTSIDE_H
#define RAGGED_INFORMATION_OUTSIDE_H

#include "io/names.h"
#include "io/vintage.h"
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

/* A relative line gives a level by its step from the last published one. */
typedef enum { STEP_NONE, STEP_PER_CENT, STEP_AMOUNT } Step;

typedef struct {
    int row; /* of the table */
    const char *series;
    int day;
    double value, sd;
    bool in_levels;
    bool is_growth;  /* in per cent, as a nowcast is quoted */
    Step step;       /* in which the value and its sd are */
    Vintage vintage; /* none for a line that holds in every vintage */
} OutsideValue;

typedef struct {
    Table table;
    int column[OUTSIDE_COLUMNS]; /* in the table; past its end if the file lacks it */
    OutsideValue *values;
    int count;
} Outside;

/*
 * Keeps the lines that have no vintage, and those of the month that ends with `vintage`, which may
 * be none. For a day, a line hides older ones on its series and date. Always call outside_free.
 */
bool outside_read(Outside *outside, const char *path, Vintage vintage, Names *notes, Error *error);
void outside_free(Outside *outside);

#endif
