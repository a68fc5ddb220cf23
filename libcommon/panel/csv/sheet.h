/* Dated series from a table, of any frequency and whatever its shape. */
#ifndef RAGGED_PANEL_CSV_SHEET_H
#define RAGGED_PANEL_CSV_SHEET_H

#include "io/names.h"
#include "panel/csv/numbers.h"
#include "panel/csv/table.h"

#include <stdio.h>

/* The label of the code row in a simulated vintage: a mark that survives re-saving. */
#define SHEET_SIMULATED_LABEL "Transform: (simulated)"

/* Where a file gives a series' name, its code and its description. */
typedef struct {
    Place name, code, description;
} Labels;

/* The variances of revisions to a series' values, and to their changes in logs; 0 if unknown. */
typedef struct {
    double value, growth;
} Revisions;

/* What a file says of a series beside its values. The strings belong to the sheet. */
typedef struct {
    Place name, code;
    char *description; /* or NULL */
    char *fault;       /* or NULL: the message for whoever uses the series, as for text in it */
    int marked;        /* cells with a sign such as ":" or #DIV/0! for their value */
    Revisions revisions;
} Heading;

typedef struct {
    char *name; /* of the file, as book.xlsx[Data] for one of several sheets */
    int n_rows, n_series;
    Names series;
    int *day;      /* [row] days since 1970-01-01; a file that is newest first is turned round */
    int *tcode;    /* [series] 0 where the file gives none */
    double *value; /* [row][series] NaN where missing */
    bool simulated;
    bool has_flags;    /* letters may follow a value, as in Eurostat's "102.3 p" */
    bool has_releases; /* each column is known to be one release of a series: see releases.h */
    int *heading_day;  /* [series] if every name is a date; or NULL */
    Names notes;       /* on how the file was read */

    Heading *heading; /* [series] */
    Place *date;      /* [row] */
    Place *place;     /* [row][series] */
} Sheet;

static inline double sheet_value(const Sheet *sheet, int row, int series)
{
    return sheet->value[row * sheet->n_series + series];
}

/* Zeroed arrays, and no names yet. */
Sheet *sheet_new(const char *name, int n_rows, int n_series);

/* Names the next series. */
void sheet_add_series(Sheet *sheet, const char *name, Labels labels, const Table *table);

void sheet_add_notes(Sheet *sheet, const Names *notes);

/* Accepts NULL. */
void sheet_free(Sheet *sheet);

/* The last row in which a series has a value, or -1. */
int sheet_last_row(const Sheet *sheet, int series);

/* The last row in which any has, or 0. */
int sheet_last_filled_row(const Sheet *sheet);

/* Checks names and dates, but not how the dates are spaced. A bad number or code is a fault. */
Sheet *sheet_from_table(const Table *table, Decimal decimal, Error *error);

/* In FRED-MD's own layout. The caller checks the stream for errors. */
void sheet_print(const Sheet *sheet, FILE *stream);

#endif
