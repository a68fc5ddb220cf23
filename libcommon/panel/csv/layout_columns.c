/* Which column holds the dates, and which hold series. */
#include "panel/csv/layout_steps.h"

#include "base/memory.h"
#include "io/limits.h"
#include "panel/csv/dates.h"
#include "panel/csv/headings.h"
#include "panel/csv/numbers.h"
#include "panel/csv/second_dates.h"

#include <math.h>

enum { COLUMNS_FOR_SERIALS = 3, ROWS_BESIDE_DATA = 100 };

/* Whether most of the column's sampled cells that start like dates pass the test. */
static bool mostly_passes(const Table *table, int column, bool (*passes)(const char *))
{
    int majority = 0;
    for (int row = 0; row < table->n_rows; row += table->n_rows / ROWS_SAMPLED + 1) {
        const char *cell = table_cell(table, row, column);
        majority += passes(cell) ? 1 : -date_is_begun(cell);
    }
    return majority > 0;
}

static int first_column_of(const Table *table, int n_columns, bool (*passes)(const char *))
{
    for (int column = 0; column < n_columns; column++)
        if (mostly_passes(table, column, passes))
            return column;
    return -1;
}

/* Days of release or of download may come first, so a heading counts for more than place. */
int layout_written_dates(const Table *table)
{
    const int first = first_column_of(table, table->n_columns, date_is_written);
    for (int row = 0;
         first >= 0 && row < table->n_rows && !date_is_written(table_cell(table, row, first));
         row++) {
        const int headed = headings_find(table, row, HEADING_DATE);
        if (headed >= 0 && mostly_passes(table, headed, date_is_written))
            return headed;
    }
    return first;
}

bool layout_has_dates_for(const Table *table, int column)
{
    for (int row = 0; row < table->n_rows && !number_is_present(table_cell(table, row, column));
         row++) {
        if (heading_is(table_cell(table, row, column), HEADING_DATE))
            return false;
        if (date_is_written(table_cell(table, row, column)))
            return true;
    }
    return layout_written_dates(table) >= 0 ||
           first_column_of(table, column, date_is_readable) >= 0;
}

/* Months may stand beside their weeks, or quarters beside their months. */
void layout_prefer_finer_dates(Layout *layout, const Table *table)
{
    int repeats = 0;
    for (int k = 1; k < layout->n_rows; k++) {
        const char *cell = table_cell(table, layout->rows[k], layout->date_column);
        repeats += !*cell ||
                   strcmp(cell, table_cell(table, layout->rows[k - 1], layout->date_column)) == 0;
    }
    if (2 * repeats < layout->n_rows)
        return;
    const SecondDates second =
        second_dates_find(table, layout->date_column, layout->rows, layout->n_rows);
    if (second.relation == DATES_WITHIN)
        layout->date_column = second.column;
}

bool layout_find_date_column(Layout *layout, const Table *table, Error *error)
{
    if (table->n_rows > LIMIT_ROWS + ROWS_BESIDE_DATA)
        return FAIL(error, "%s: has more rows than the limit of %d; shorten the sample",
                    table->name, LIMIT_ROWS);
    if (table->n_rows == 1 && table->n_columns > 1)
        return FAIL(error, "%s: has one line, and so no rows of data; check the download",
                    table->name);
    if (table->n_columns < 2)
        return FAIL(error, "%s: has one column; separate cells by commas, semicolons or tabs",
                    table->name);
    layout->date_column = layout_written_dates(table);
    if (layout->date_column < 0)
        layout->date_column = first_column_of(table, COLUMNS_FOR_SERIALS, date_is_readable);
    return layout->date_column >= 0 ||
           FAIL(error,
                "%s: has no column of dates; give each week, month or quarter a row "
                "that starts YYYY-MM-DD, or give a table about the series to --codes or "
                "--descriptions",
                table->name);
}

bool layout_is_unnamed(const char *name)
{
    if (starts_with(name, "Unnamed:") || starts_with(name, "...") || !*name)
        return true;
    return name[0] == 'X' && (!name[1] || (name[1] == '.' && !name[2 + strspn(name + 2, DIGITS)]));
}

static bool is_blank(const Layout *layout, const Table *table, int column)
{
    for (int i = 0; i < layout->n_rows; i++)
        if (!number_is_missing(table_cell(table, layout->rows[i], column)))
            return false;
    return layout->code_row < 0 || number_is_missing(table_cell(table, layout->code_row, column));
}

/* Dates, or words without a digit, and no code: nothing in it can be a misspelt number. */
static bool holds_comments(const Layout *layout, const Table *table, int column)
{
    bool has_words = false;
    for (int i = 0; i < layout->n_rows; i++) {
        const char *cell = table_cell(table, layout->rows[i], column);
        if (strpbrk(cell, DIGITS) && !date_is_written(cell))
            return false;
        has_words = has_words || !number_is_missing(cell);
    }
    return has_words &&
           (layout->code_row < 0 || !strpbrk(table_cell(table, layout->code_row, column), DIGITS));
}

static bool holds_row_numbers(const Layout *layout, const Table *table, int column)
{
    const bool unnamed = layout_is_unnamed(table_cell(table, layout->header_row, column));
    double previous = 0;
    for (int i = 0; i < layout->n_rows; i++) {
        double value;
        number_parse(table_cell(table, layout->rows[i], column), DECIMAL_AUTO, &value);
        if (value != floor(value) || (i > 0 && !unnamed && fabs(value - previous) != 1))
            return false;
        previous = value;
    }
    return column < layout->date_column;
}

bool layout_find_columns(Layout *layout, const Table *table, Error *error)
{
    layout->columns = NEW(int, table->n_columns);
    for (int column = 0; column < table->n_columns; column++) {
        const char *name = table_cell(table, layout->header_row, column);
        if (column == layout->date_column || holds_row_numbers(layout, table, column) ||
            holds_comments(layout, table, column) ||
            (layout_is_unnamed(name) && is_blank(layout, table, column)))
            continue;
        if (!*name)
            return FAIL_AT(table, layout->header_row, column, error,
                           "values but no name: the header is a name short, here or to the left; "
                           "name every column");
        layout->columns[layout->n_columns++] = column;
    }
    return layout->n_columns > 0 ||
           FAIL(error, "%s: has dates but no series; add a column for each", table->name);
}
