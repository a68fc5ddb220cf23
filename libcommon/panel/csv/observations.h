/* A file as a list of dated cells, in any order: the common form of all shapes but the wide one. */
#ifndef RAGGED_PANEL_CSV_OBSERVATIONS_H
#define RAGGED_PANEL_CSV_OBSERVATIONS_H

#include "panel/csv/dates.h"
#include "panel/csv/numbering.h"
#include "panel/csv/sheet.h"

typedef struct {
    int series, day;
    Grain grain; /* of the date as it is written */
    Place date, value;
} Observation;

/* Zero all but the table to begin. */
typedef struct {
    const Table *table;
    Names series;
    Labels *labels;      /* [series] */
    Numbering positions; /* of the series, by name */
    Observation *items;
    int count, capacity;
    bool has_flags, has_releases; /* as in the Sheet */
    Names unread;                 /* headings of columns of numbers that are passed over */
    Names notes;
} Observations;

/* The position of a series, which is added with these labels if it is new. */
int observations_series(Observations *all, const char *name, Labels labels);

void observations_add(Observations *all, Observation observation);

/* Where each series has dates of its own, 2015/04 may be a quarter in one and April in another. */
void observations_find_quarters(Observations *all);

/*
 * A sheet for values_read, with a row for every period from the first to the last, at the lowest
 * frequency that holds all series. Years are passed over, and so are a series' quarters if it has
 * months as well.
 */
Sheet *observations_sheet(Observations *all, Error *error);

void observations_free(Observations *all);

#endif
