#include "panel/csv/shapes.h"

#include "base/memory.h"
#include "panel/csv/keys.h"
#include "panel/csv/layout.h"
#include "panel/csv/short_rows.h"

#include <stdlib.h>
#include <string.h>

enum { FEWEST_DATES = 3 };

/*
 * Those above no other date, and unlike their neighbour: a wide table may give each series its day
 * of update, and a long one may have several columns of dates.
 */
static int count_dates_in_row(const Table *table, int row)
{
    int count = 0;
    for (int column = 1; count < FEWEST_DATES && column < table->rows[row].n_cells; column++) {
        const char *cell = table_cell(table, row, column);
        count += date_is_written(cell) && !date_is_written(table_cell(table, row + 1, column)) &&
                 strcmp(cell, table_cell(table, row, column - 1)) != 0;
    }
    return count;
}

/*
 * Dates down a column make a wide table, unless that column only says when each row was updated:
 * then the cell that heads it is a word, and stands after the series' names.
 */
static bool has_dates_down(const Table *table, int header_row)
{
    const int column = layout_written_dates(table);
    if (column < 0 || date_is_written(table_cell(table, header_row, column)))
        return false;
    const char *before = column > 0 ? table_cell(table, header_row + 1, column - 1) : "";
    return number_is_missing(before) || number_is_present(before);
}

static int find_header(const Table *table)
{
    for (int row = 0; row + 1 < table->n_rows && row < SHAPE_TOP_ROWS; row++) {
        if (count_dates_in_row(table, row) < FEWEST_DATES)
            continue;
        return has_dates_down(table, row) ? -1 : row;
    }
    return -1;
}

/* A row without a value is a heading within the table, or a note. */
static bool has_values(const Table *table, int row, const Place *dates, int n_dates)
{
    for (int k = 0; k < n_dates; k++) {
        const char *cell = table_cell(table, row, dates[k].column);
        if (strpbrk(cell, DIGITS) && strchr(DIGITS "-+.(\xE2", *cell))
            return true;
    }
    return false;
}

static bool add_series(Observations *all, const Keys *keys, int row, const Place *dates,
                       const int *days, int n_dates, Error *error)
{
    const Table *table = all->table;
    const int width = table->rows[row].n_cells, last = dates[n_dates - 1].column;
    if ((width > table->rows[keys->header_row].n_cells &&
         width != table->rows[keys->rows[0]].n_cells) ||
        *table_cell(table, row, table->rows[keys->header_row].n_cells))
        return FAIL_AT(table, row, last + 1, error,
                       "the line has %d cells and the header %d; give each date one cell", width,
                       table->rows[keys->header_row].n_cells);
    char *name = keys_name(keys, row, keys->count ? NULL : "value");
    for (char *comma = name; all->has_flags && (comma = strchr(comma, ','));)
        *comma = '.';
    const int series = observations_series(all, name, keys_labels(keys, row));
    free(name);
    for (int k = 0; k < n_dates; k++)
        observations_add(all, (Observation){series, days[k], date_grain(table_at(table, dates[k])),
                                            dates[k], table_place(table, row, dates[k].column)});
    return true;
}

bool shape_across(Observations *all, Error *error)
{
    const Table *table = all->table;
    const int header_row = find_header(table);
    if (header_row < 0)
        return true;
    Arena arena = {0};
    Place *dates = ARENA_NEW(&arena, Place, table->n_columns);
    bool *taken = ARENA_NEW(&arena, bool, table->n_columns);
    int *days = ARENA_NEW(&arena, int, table->n_columns), n_dates = 0;
    int *rows = ARENA_NEW(&arena, int, table->n_rows), n_rows = 0;
    for (int column = 0; column < table->n_columns; column++) {
        taken[column] = date_is_begun(table_cell(table, header_row, column));
        if (taken[column])
            dates[n_dates++] = table_place(table, header_row, column);
    }
    for (int row = header_row + 1; row < table->n_rows; row++)
        if (has_values(table, row, dates, n_dates))
            rows[n_rows++] = row;
    /* Eurostat heads the column before the dates as freq,unit,geo\TIME_PERIOD. */
    all->has_flags =
        dates->column > 0 && strcasestr(table_cell(table, header_row, dates->column - 1), "\\time");
    Keys keys = {table, header_row, rows, n_rows, .taken = taken, .first_value = dates->column};
    if (n_rows > 0)
        keys_choose(&keys);
    bool ok = n_rows == 0 || (short_rows_check(table, rows, n_rows, dates[n_dates - 1].column + 1,
                                               &all->notes, error) &&
                              dates_read_unordered(table, dates, n_dates, days, error));
    for (int k = 0; ok && k < n_rows; k++)
        ok = add_series(all, &keys, rows[k], dates, days, n_dates, error);
    arena_free(&arena);
    return ok;
}
