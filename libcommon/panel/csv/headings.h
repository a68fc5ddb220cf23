/* What the heading of a column, or the label of a row, says that it holds. */
#ifndef RAGGED_PANEL_CSV_HEADINGS_H
#define RAGGED_PANEL_CSV_HEADINGS_H

#include "io/names.h"
#include "panel/csv/table.h"

typedef enum {
    HEADING_DATE,
    HEADING_YEAR,
    HEADING_QUARTER,
    HEADING_MONTH,
    HEADING_PERIOD, /* a month or a quarter, within the year */
    HEADING_DAY,
    HEADING_VALUE,       /* of whatever series: no name of its own */
    HEADING_OBSERVATION, /* SDMX's value, which only a table of observations has */
    HEADING_IDENTIFIER,  /* of a series */
    HEADING_DESCRIPTION,
    HEADING_GROUP,
    HEADING_TRANSFORMATION,
    HEADING_CODE,      /* a transformation code or an identifier */
    HEADING_ATTRIBUTE, /* of one observation, as its status */
    HEADING_SUMMARY,   /* of a row that sums up those above */
    HEADING_UNCERTAINTY,
    HEADING_VALID_FROM,
    HEADING_VALID_TO,
} HeadingKind;

/* Case, spaces and punctuation do not matter: "Series ID:" is series_id. */
bool heading_is(const char *cell, HeadingKind kind);

/* The first column with such a heading in the row, or -1. */
int headings_find(const Table *table, int row, HeadingKind kind);

/*
 * For a table that a user types, with a line for each date: drops the titles above the row that
 * heads the dates, and the notes below the last line. If no row does, it is left as it is.
 */
void headings_drop_margins(Table *table);

/* The column that names the most of `series`, and the first row where it does; or -1. */
int headings_find_series(const Table *table, const Names *series, int *first_row);

#endif
