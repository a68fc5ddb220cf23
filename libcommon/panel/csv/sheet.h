/* Dated series from a CSV file: FRED-MD, FRED-QD or single FRED series, of any frequency. */
#ifndef RAGGED_PANEL_CSV_SHEET_H
#define RAGGED_PANEL_CSV_SHEET_H

#include "io/names.h"
#include "panel/csv/numbers.h"
#include "panel/csv/table.h"

#include <stdio.h>

/* The label of the code row in a simulated vintage: a mark that survives re-saving. */
#define SHEET_SIMULATED_LABEL "Transform: (simulated)"

typedef struct {
    const char *name; /* of the file; borrowed */
    int n_rows, n_series;
    Names series;
    int *day;      /* [row] days since 1970-01-01; a file that is newest first is turned round */
    int *tcode;    /* [series] 0 where the file gives none */
    double *value; /* [row][series] NaN where missing */
    bool simulated;

    /* Places in the file, from 1, for messages. */
    int *line;   /* [row] */
    int *column; /* [series] */
    int date_column;
} Sheet;

/* Zeroed arrays, and no names yet. */
Sheet *sheet_new(const char *name, int n_rows, int n_series);

/* Accepts NULL. */
void sheet_free(Sheet *sheet);

/* Checks names, codes, dates and numbers, but not how the dates are spaced. */
Sheet *sheet_from_table(const Table *table, Decimal decimal, Error *error);

/* Reads a transformation code from a cell; 0 if the cell is missing. */
bool sheet_read_code(const Table *table, int row, int column, int *code, Error *error);

/* In FRED-MD's own layout. The caller checks the stream for errors. */
void sheet_print(const Sheet *sheet, FILE *stream);

#endif
