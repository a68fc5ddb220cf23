/* Numbers as spreadsheets and statistical packages write them. */
#ifndef RAGGED_PANEL_CSV_NUMBERS_H
#define RAGGED_PANEL_CSV_NUMBERS_H

#include <stdbool.h>
#include <stddef.h>

#define DIGITS "0123456789"

typedef enum { DECIMAL_AUTO, DECIMAL_POINT, DECIMAL_COMMA } Decimal;

/* Empty, NA, NaN, ".", #N/A and the like, or marked. */
bool number_is_missing(const char *cell);

/* A statistical office's sign for no value, as ":" or "..", or a spreadsheet's error value. */
bool number_is_marked(const char *cell);

/*
 * Reads a finite number, or NaN for a missing one. Thousands may be set apart by spaces,
 * apostrophes or the other mark, in groups of exactly three. A negative number may have a Unicode
 * minus, a minus after it, or parentheses. DECIMAL_AUTO tries a point, then a comma.
 */
bool number_parse(const char *cell, Decimal decimal, double *value);

/* The same for the first `length` bytes. */
bool number_parse_start(const char *cell, size_t length, Decimal decimal, double *value);

/* As 5.2%, which number_parse refuses: it may mean 5.2 or 0.052. */
bool number_is_percentage(const char *cell);

/* Whether the cell is a number with either mark, and not a missing one. */
bool number_is_present(const char *cell);

#endif
