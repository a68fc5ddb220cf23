#include "panel/csv/date_parts.h"

#include "base/memory.h"
#include "panel/csv/headings.h"
#include "panel/csv/layout.h"
#include "panel/csv/shapes.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { LONGEST_DATE = 48, LEFT_COLUMNS = 3 };

/* Columns, or rows if the dates run across. */
typedef struct {
    bool across;
    int year, part, day; /* day may be -1 */
    Grain numbers;       /* what a bare number in `part` counts; GRAIN_YEAR if that is unknown */
    int header;          /* the row of the headings, or -1 */
} Parts;

/* The cell at position k of a column, or row, of parts; NULL past the end of a row. */
static const char **slot(const Table *table, const Parts *parts, int line, int k)
{
    const TableRow *row = &table->rows[parts->across ? line : k];
    const int column = parts->across ? k : line;
    return column < row->n_cells ? &table->cells[row->first_cell + (size_t)column] : NULL;
}

static const char *text_in(const char *const *cell)
{
    return cell ? *cell : "";
}

/* "Period" counts quarters if it never passes 4. */
static Grain grain_of_numbers(const Table *table, int header, int column)
{
    if (heading_is(table_cell(table, header, column), HEADING_MONTH))
        return GRAIN_FINE;
    for (int row = header + 1; row < table->n_rows; row++)
        if (heading_is(table_cell(table, header, column), HEADING_PERIOD) &&
            strtol(table_cell(table, row, column), NULL, 10) > 4)
            return GRAIN_FINE;
    return GRAIN_QUARTER;
}

static bool find_by_headings(Parts *parts, const Table *table)
{
    for (int row = 0; row < table->n_rows && row < SHAPE_TOP_ROWS; row++) {
        const int year = headings_find(table, row, HEADING_YEAR);
        int part = headings_find(table, row, HEADING_MONTH);
        part = part < 0 ? headings_find(table, row, HEADING_QUARTER) : part;
        part = part < 0 ? headings_find(table, row, HEADING_PERIOD) : part;
        if (year < 0 || part < 0)
            continue;
        *parts = (Parts){false,
                         year,
                         part,
                         headings_find(table, row, HEADING_DAY),
                         grain_of_numbers(table, row, part),
                         row};
        const int whole = layout_written_dates(table),
                  headed = headings_find(table, row, HEADING_DATE);
        return (headed < 0 || headed == part) && (whole < 0 || (whole > year && whole != part));
    }
    return false;
}

static bool starts_at(const Table *table, const Parts *parts, int k)
{
    return date_is_year(text_in(slot(table, parts, parts->year, k))) &&
           date_year_part(text_in(slot(table, parts, parts->part, k)), GRAIN_YEAR).month > 0;
}

/* A year beside, or above, a quarter or a month that is more than a bare number. */
static bool find_by_content(Parts *parts, const Table *table)
{
    for (int row = 0; row < table->n_rows && row < SHAPE_TOP_ROWS; row++)
        for (int column = 0; column <= LEFT_COLUMNS; column++) {
            *parts = (Parts){false, column, column + 1, -1, GRAIN_YEAR, -1};
            if (starts_at(table, parts, row))
                return layout_written_dates(table) < 0;
            *parts = (Parts){true, row, row + 1, -1, GRAIN_YEAR, -1};
            if (row + 1 < table->n_rows && starts_at(table, parts, column))
                return layout_written_dates(table) < 0;
        }
    return false;
}

/* What cannot be read is joined as it stands, for the reader of dates to refuse. */
static void write_date(char *date, const char *year, const char *part, const char *day,
                       Grain numbers)
{
    const YearPart read = date_year_part(part, numbers);
    if (read.month == 0)
        (void)snprintf(date, LONGEST_DATE, "%.4s (%.30s)", year, part);
    else if (read.grain == GRAIN_YEAR)
        (void)snprintf(date, LONGEST_DATE, "%.4s", year);
    else if (read.grain == GRAIN_QUARTER)
        (void)snprintf(date, LONGEST_DATE, "%.4sQ%d", year, read.month / 3);
    else
        (void)snprintf(date, LONGEST_DATE, "%.4s-%02d-%.20s", year, read.month, *day ? day : "01");
}

static void join_all(Table *table, const Parts *parts, int count)
{
    const char *year = "";
    for (int k = 0; k < count; k++) {
        const char **year_cell = slot(table, parts, parts->year, k);
        const char **part_cell = slot(table, parts, parts->part, k);
        const char **day_cell = parts->day < 0 ? NULL : slot(table, parts, parts->day, k);
        const char *part = text_in(part_cell), *day = text_in(day_cell);
        if (*text_in(year_cell))
            year = date_is_year(*year_cell) ? *year_cell : "";
        const char **emptied = parts->across ? year_cell : part_cell;
        const char **filled = parts->across ? part_cell : year_cell;
        if (filled && *year && *part) {
            char *date = table->pool + (size_t)k * LONGEST_DATE;
            write_date(date, year, part, day, parts->numbers);
            *filled = date;
        } else if (filled && k == parts->header) {
            *filled = "date";
        } else if (filled && emptied && !**filled) {
            *filled = *emptied;
        }
        if (emptied)
            *emptied = "";
        if (day_cell)
            *day_cell = "";
    }
}

bool date_parts_join(Table *joined, const Table *table)
{
    Parts parts;
    *joined = (Table){0};
    if (!find_by_headings(&parts, table) && !find_by_content(&parts, table))
        return false;
    const int count = parts.across ? table->n_columns : table->n_rows;
    *joined = table_copy(table, (size_t)count * LONGEST_DATE);
    join_all(joined, &parts, count);
    return true;
}
