/* A table, written cell by cell into the page and into a CSV file at once. */
#ifndef RAGGED_REPORT_PAGE_GRID_H
#define RAGGED_REPORT_PAGE_GRID_H

#include "report/page/page.h"

typedef enum {
    COLUMN_TEXT,
    COLUMN_PROSE, /* text that may wrap */
    COLUMN_NUMBER,
    COLUMN_SHARE, /* a fraction, shown as a shaded percentage */
} ColumnKind;

/* The heading of a column of the page only, to leave it out. */
#define GRID_NOWHERE ""

/* A list of these ends in {0}. */
typedef struct {
    const char *key;     /* in the CSV's header; NULL for a column of the page only */
    const char *heading; /* on the page; NULL for a column of the CSV only */
    ColumnKind kind;
    int digits; /* on the page, as for phrase_number */
} Column;

typedef struct {
    /* Set these before a row's first cell. They last for that row. */
    bool hidden;  /* from the page */
    bool flagged; /* as not to be trusted */
    bool strong;  /* as a total is */

    /* Private. */
    Page *page;
    const char *name;
    const Column *columns, *next;
    FILE *csv; /* or NULL */
    bool shown;
} Grid;

/*
 * The file is NAME.csv. If no column has a heading, the page gets only a link to it; if none has a
 * key, there is no file.
 */
Grid grid_begin(Page *page, const char *name, const Column *columns);

/* The next cell. NaN is an empty field. */
void grid_text(Grid *grid, const char *text);
void grid_number(Grid *grid, double value);

/* A name, which the page follows with its description in plain words, if that is not "". */
void grid_described(Grid *grid, const char *name, const char *description);

/* The next several cells. */
void grid_numbers(Grid *grid, const double *values, int count);

#define GRID_NUMBERS(grid, ...) grid_numbers(grid, NUMBER_LIST(__VA_ARGS__))

/* A number, shown with a bar to the left or right that is full at `largest`. */
void grid_bar(Grid *grid, double value, double largest);

/* Its length, in per cent of the width on both sides; negative to the left. */
int grid_bar_length(double value, double largest);

/* Fills the three columns of GRID_BAND. */
void grid_band(Grid *grid, double low, double high);

#define GRID_BAND(prefix, digits)                                                                  \
    {NULL, "68% band", COLUMN_NUMBER, digits}, {prefix "q16", NULL, COLUMN_NUMBER, 0},             \
    {                                                                                              \
        prefix "q84", NULL, COLUMN_NUMBER, 0                                                       \
    }

void grid_end(Grid *grid, const char *caption);

#endif
