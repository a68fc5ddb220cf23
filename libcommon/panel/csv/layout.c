#include "panel/csv/layout.h"

#include "base/memory.h"
#include "panel/csv/layout_steps.h"
#include "panel/csv/short_rows.h"

#include <stdlib.h>

static int named_width(const Layout *layout, const Table *table)
{
    int width = table->rows[layout->header_row].n_cells;
    while (width > 0 && !*table_cell(table, layout->header_row, width - 1))
        width--;
    return width;
}

/* The length of more than half the rows of data, or 0. */
static int usual_width(const Layout *layout, const Table *table)
{
    int *rows_of_width = NEW(int, table->n_columns + 1);
    int usual = 0;
    for (int i = 0; i < layout->n_rows; i++) {
        const int width = table->rows[layout->rows[i]].n_cells;
        if (2 * ++rows_of_width[width] > layout->n_rows)
            usual = width;
    }
    free(rows_of_width);
    return usual;
}

/* A row that is longer than its fellows has gained a cell somewhere. */
static bool check_width(const Layout *layout, const Table *table, int row, int usual, Error *error)
{
    const int width = table->rows[row].n_cells, named = named_width(layout, table);
    return width <= named || width == usual || width == table->rows[layout->header_row].n_cells ||
           FAIL_AT(table, row, named, error,
                   "the line has %d cells and the header %d; remove the extra ones, and quote "
                   "numbers that hold a '%c'",
                   width, named, table->delimiter);
}

static bool check_widths(Layout *layout, const Table *table, Error *error)
{
    const int usual = usual_width(layout, table), named = named_width(layout, table);
    if (layout->code_row >= 0 &&
        !(short_rows_check(table, &layout->code_row, 1, named, NULL, error) &&
          check_width(layout, table, layout->code_row, usual, error)))
        return false;
    for (int i = 0; i < layout->n_rows; i++)
        if (!check_width(layout, table, layout->rows[i], usual, error))
            return false;
    return short_rows_check(table, layout->rows, layout->n_rows, named, &layout->notes, error);
}

bool layout_find(Layout *layout, const Table *table, Error *error)
{
    *layout = (Layout){.code_row = -1, .description_row = -1};
    if (!layout_find_date_column(layout, table, error) ||
        !layout_find_header(layout, table, error) || !layout_find_rows(layout, table, error))
        return false;
    layout_prefer_finer_dates(layout, table);
    return check_widths(layout, table, error) && layout_find_columns(layout, table, error);
}

void layout_free(Layout *layout)
{
    free(layout->rows);
    free(layout->columns);
    names_free(&layout->notes);
    *layout = (Layout){0};
}
