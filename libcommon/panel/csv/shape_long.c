#include "panel/csv/shapes.h"

#include "base/memory.h"
#include "panel/csv/headings.h"
#include "panel/csv/keys.h"
#include "panel/csv/layout.h"
#include "panel/csv/revisions.h"
#include "panel/csv/second_dates.h"
#include "panel/csv/short_rows.h"

#include <stdlib.h>
#include <string.h>

typedef struct {
    const Table *table;
    int header_row, date_column;
    int from_column; /* of the day from which a value was in force, or -1 */
    int n_rows, n_values;
    int *rows;
    int *values; /* columns */
    bool *taken; /* [column] */
} Long;

static bool is_dated(const Table *table, int row, int column)
{
    const char *cell = table_cell(table, row, column);
    return date_is_readable(cell) || date_is_year(cell);
}

/* By its heading if it can, since other columns may hold dates too. */
static bool find_dates(Long *shape)
{
    const Table *table = shape->table;
    for (int row = 0; row + 1 < table->n_rows && row < SHAPE_TOP_ROWS; row++)
        for (int column = 0; column < table->rows[row].n_cells; column++)
            if (heading_is(table_cell(table, row, column), HEADING_DATE) &&
                is_dated(table, row + 1, column)) {
                shape->header_row = row;
                shape->date_column = column;
                return true;
            }
    shape->date_column = layout_written_dates(table);
    int row = 0;
    while (shape->date_column >= 0 && !is_dated(table, row, shape->date_column))
        row++;
    shape->header_row = row - 1;
    return row > 0;
}

static const char *heading_of(const Long *shape, int column)
{
    return table_cell(shape->table, shape->header_row, column);
}

static int column_headed(const Long *shape, HeadingKind kind)
{
    return headings_find(shape->table, shape->header_row, kind);
}

static bool holds_numbers(const Long *shape, int column)
{
    static const HeadingKind others[] = {
        HEADING_IDENTIFIER, HEADING_TRANSFORMATION, HEADING_CODE,    HEADING_GROUP,
        HEADING_ATTRIBUTE,  HEADING_YEAR,           HEADING_QUARTER, HEADING_MONTH,
        HEADING_VALID_FROM, HEADING_VALID_TO};
    for (size_t k = 0; k < COUNT_OF(others); k++)
        if (heading_is(heading_of(shape, column), others[k]))
            return false;
    int row = shape->header_row + 1;
    while (row + 1 < shape->table->n_rows &&
           number_is_missing(table_cell(shape->table, row, column)))
        row++;
    return column != shape->date_column && !layout_is_unnamed(heading_of(shape, column)) &&
           number_is_present(table_cell(shape->table, row, column));
}

/* The column headed as the value, or else every column of numbers. */
static void find_values(Long *shape)
{
    const int n_columns = shape->table->n_columns, headed = column_headed(shape, HEADING_VALUE);
    shape->values = NEW(int, n_columns);
    shape->taken = NEW(bool, n_columns);
    shape->taken[shape->date_column] = true;
    for (int column = 0; column < n_columns; column++)
        if (headed < 0 ? holds_numbers(shape, column) : column == headed) {
            shape->values[shape->n_values++] = column;
            shape->taken[column] = true;
        }
}

/* Notes and repeated headers are passed over, but a value without a date is left to be refused. */
static void find_rows(Long *shape)
{
    const Table *table = shape->table;
    shape->rows = NEW(int, table->n_rows);
    for (int row = shape->header_row + 1; row < table->n_rows; row++)
        if (date_is_begun(table_cell(table, row, shape->date_column)) ||
            (number_is_present(table_cell(table, row, shape->values[0])) &&
             !heading_is(table_cell(table, row, 0), HEADING_SUMMARY)))
            shape->rows[shape->n_rows++] = row;
}

/* Only if it varies: a download that was all made on one day has no history. */
static int find_validity(const Long *shape)
{
    const int column = column_headed(shape, HEADING_VALID_FROM);
    const char *first = column < 0 ? "" : table_cell(shape->table, shape->rows[0], column);
    for (int k = 1; date_is_readable(first) && k < shape->n_rows; k++)
        if (strcmp(first, table_cell(shape->table, shape->rows[k], column)) != 0)
            return column;
    return -1;
}

/* [row] a number for each different date, as written, and day of release. */
static int *number_occasions(const Long *shape, int *count)
{
    int *occasion = NEW(int, shape->n_rows);
    Numbering occasions = {0};
    for (int k = 0; k < shape->n_rows; k++) {
        const int row = shape->rows[k];
        const char *from =
            shape->from_column < 0 ? "" : table_cell(shape->table, row, shape->from_column);
        occasion[k] = numbering_of(
            &occasions,
            memory_format("%s %s", table_cell(shape->table, row, shape->date_column), from));
    }
    *count = occasions.count;
    numbering_free(&occasions);
    return occasion;
}

static bool is_long_by_headings(const Long *shape)
{
    return shape->from_column >= 0 || column_headed(shape, HEADING_OBSERVATION) >= 0 ||
           (column_headed(shape, HEADING_VALUE) >= 0 &&
            column_headed(shape, HEADING_IDENTIFIER) >= 0);
}

/* A cell gained, as by a comma in a name, would move the value. */
static bool check_width(const Long *shape, int row, Error *error)
{
    const Table *table = shape->table;
    const int width = table->rows[row].n_cells, named = table->rows[shape->header_row].n_cells;
    return (!*table_cell(table, row, named) &&
            (width <= named || width == table->rows[shape->rows[0]].n_cells)) ||
           FAIL_AT(table, row, named, error,
                   "the line has %d cells and the header %d; quote cells that hold a '%c'", width,
                   named, table->delimiter);
}

static bool add_row(Observations *all, const Long *shape, const Keys *keys, int row, int day,
                    Error *error)
{
    if (!check_width(shape, row, error))
        return false;
    if (keys->count == 1 && !*table_cell(shape->table, row, keys->columns[0]))
        return FAIL_AT(shape->table, row, keys->columns[0], error,
                       "the series has no name; give it in every row");
    const Place date = table_place(shape->table, row, shape->date_column);
    for (int v = 0; v < shape->n_values; v++) {
        const char *heading = heading_of(shape, shape->values[v]);
        char *name = keys_name(keys, row, shape->n_values > 1 || !keys->count ? heading : NULL);
        observations_add(all, (Observation){observations_series(all, name, keys_labels(keys, row)),
                                            day, date_grain(table_at(shape->table, date)), date,
                                            table_place(shape->table, row, shape->values[v])});
        free(name);
    }
    return true;
}

static bool add_rows(Observations *all, const Long *shape, const Keys *keys, Error *error)
{
    Place *dates = NEW(Place, shape->n_rows);
    int *days = NEW(int, shape->n_rows);
    for (int k = 0; k < shape->n_rows; k++)
        dates[k] = table_place(shape->table, shape->rows[k], shape->date_column);
    bool ok = short_rows_check(shape->table, shape->rows, shape->n_rows,
                               shape->values[shape->n_values - 1] + 1, &all->notes, error) &&
              dates_read_unordered(shape->table, dates, shape->n_rows, days, error);
    for (int k = 0; ok && k < shape->n_rows; k++)
        ok = add_row(all, shape, keys, shape->rows[k], days[k], error);
    free(dates);
    free(days);
    if (ok)
        observations_find_quarters(all);
    return ok && (shape->from_column < 0 ||
                  revisions_to_releases(all, shape->from_column,
                                        column_headed(shape, HEADING_VALID_TO), error));
}

/* SDMX's other numbers are known to describe the value. */
static void list_unread(Observations *all, const Long *shape, const Keys *keys)
{
    for (int k = 0; k < keys->count; k++)
        shape->taken[keys->columns[k]] = true;
    for (int column = 0; column < shape->table->n_columns; column++)
        if (!shape->taken[column] && holds_numbers(shape, column) &&
            column_headed(shape, HEADING_OBSERVATION) < 0)
            names_add(&all->unread, heading_of(shape, column));
}

/* Without telling headings, many dates must repeat: a few would be a slip in a wide table. */
static Keys find_keys(const Long *shape)
{
    int n_occasions;
    int *occasion = number_occasions(shape, &n_occasions);
    Keys keys = {.table = shape->table,
                 .header_row = shape->header_row,
                 .rows = shape->rows,
                 .n_rows = shape->n_rows,
                 .occasion = occasion,
                 .taken = shape->taken,
                 .first_value = shape->values[0]};
    if (is_long_by_headings(shape) || 10 * n_occasions < 9 * shape->n_rows)
        keys_choose(&keys);
    free(occasion);
    keys.occasion = NULL;
    return keys;
}

/* For rows that nothing else tells apart: days of release, however headed, or finer dates. */
static bool take_second_dates(Long *shape)
{
    const int first = shape->date_column;
    const SecondDates second = second_dates_find(shape->table, first, shape->rows, shape->n_rows);
    if (second.relation == DATES_UNRELATED)
        return false;
    if (second.relation != DATES_AFTER)
        shape->date_column = second.column;
    if (second.relation != DATES_WITHIN)
        shape->from_column = second.relation == DATES_AFTER ? second.column : first;
    shape->taken[second.column] = true;
    return true;
}

static bool read_if_long(Observations *all, Long *shape, Error *error)
{
    shape->from_column = find_validity(shape);
    Keys keys = find_keys(shape);
    if (keys.repeats > 0 && shape->from_column < 0 && take_second_dates(shape))
        keys = find_keys(shape);
    const bool ok =
        !(is_long_by_headings(shape) || keys.count > 0) || add_rows(all, shape, &keys, error);
    if (all->count > 0)
        list_unread(all, shape, &keys);
    return ok;
}

bool shape_long(Observations *all, Error *error)
{
    Long shape = {.table = all->table};
    if (find_dates(&shape))
        find_values(&shape);
    if (shape.n_values > 0)
        find_rows(&shape);
    const bool ok = shape.n_rows == 0 || read_if_long(all, &shape, error);
    free(shape.rows);
    free(shape.values);
    free(shape.taken);
    return ok;
}
