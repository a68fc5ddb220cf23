/* An Excel workbook (.xlsx, ECMA-376): its list of sheets, and what their cells share. */
#ifndef RAGGED_PANEL_XLSX_WORKBOOK_H
#define RAGGED_PANEL_XLSX_WORKBOOK_H

#include "io/names.h"
#include "panel/xlsx/characters.h"
#include "panel/xlsx/styles.h"

enum { WORKBOOK_MOST_SHEETS = 1000 };

typedef struct {
    Package package;
    Names sheets, parts; /* of the worksheets, in the order of their tabs; charts are left out */
    bool hidden[WORKBOOK_MOST_SHEETS];
    bool uncalculated; /* its writer asks for every formula to be worked out on opening */
    Styles styles;
    Characters strings; /* the shared ones, each with a NUL */
    size_t *string_ends, n_strings, string_capacity;
} Workbook;

/* Whether the file starts as a zip archive does. */
bool workbook_is(const Text *file);

/* Borrows the file's bytes. It has a sheet at least. Always call workbook_close. */
bool workbook_open(Workbook *book, const Text *file, Error *error);
void workbook_close(Workbook *book);

/* NULL if there is none of that number. */
const char *workbook_string(const Workbook *book, size_t number);

/* Whether the element holds a piece of a string's text, rather than of its pronunciation. */
bool workbook_is_text(const Element *element);

#endif
