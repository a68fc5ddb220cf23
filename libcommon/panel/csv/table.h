/* A CSV file, whatever its encoding and delimiter, or a worksheet, as rows of trimmed UTF-8 cells.
 */
#ifndef RAGGED_PANEL_CSV_TABLE_H
#define RAGGED_PANEL_CSV_TABLE_H

#include "io/names.h"
#include "io/text.h"

typedef struct {
    int line; /* where the row starts, from 1 */
    int n_cells;
    size_t first_cell;
} TableRow;

/* How the last line of a file ends. All but the first may mean that the file was cut short. */
typedef enum { ENDS_WHOLE, ENDS_AFTER_CELL, ENDS_IN_CELL } Ending;

typedef struct {
    const char *name; /* of the file; borrowed */
    char delimiter;
    bool in_code_page; /* not Unicode, so its accents are a guess */
    bool from_1904;    /* serial numbers count days from that year */
    Ending ending;
    int n_rows, n_columns; /* rows of empty cells are left out; the longest row's length */
    TableRow *rows;
    const char **cells;
    bool *is_number; /* [cell] a workbook stores it as one, so it has a decimal point; or NULL */
    char *pool;      /* the cells' characters */
} Table;

/* Where a cell lies. Zeroed, it is nowhere, and reads as empty. */
typedef struct {
    int line;        /* of the file, from 1 */
    int row, column; /* of the table, from 0 */
} Place;

/* Decodes `text` in place and splits it; of a workbook, takes the first sheet. Call table_free. */
bool table_parse(Table *table, Text *text, Error *error);

/* The same from a file. */
bool table_read(Table *table, const char *path, Error *error);

/* A copy whose cells may be changed. It borrows their text, and has a pool of its own for more. */
Table table_copy(const Table *table, size_t pool_size);

void table_free(Table *table);

/* For those who make a table: the limits on its size, and a cell without the blanks around it. */
bool table_check_size(int n_rows, int n_columns, size_t n_cells, Error *error);
char *table_trim(char *cell);

/* The length of `cells`. */
size_t table_size(const Table *table);

/* Adds a note if the guess of a code page may have garbled any of these texts. */
void table_note_code_page(const Table *table, const Names *texts, Names *notes);

/* The column that the first row heads exactly so, or -1. */
int table_find_column(const Table *table, const char *heading);

/* "" outside the row. */
const char *table_cell(const Table *table, int row, int column);

Place table_place(const Table *table, int row, int column);
const char *table_at(const Table *table, Place place);
bool table_is_number(const Table *table, Place place);

/* Puts "file:line: column N" before the message. Rows and columns are passed from 0. */
void table_locate(const Table *table, int row, int column, Error *error);
void place_locate(Place place, const char *file, Error *error);

/* For `return FAIL_AT(table, row, column, error, format, ...)`. */
#define FAIL_AT(table, row, column, error, ...)                                                    \
    (error_set(error, __VA_ARGS__), table_locate(table, row, column, error), false)

#endif
