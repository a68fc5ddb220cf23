#include "panel/csv/short_rows.h"

#include "panel/notes.h"

static bool refuse(const Table *table, int row, int width, const char *cure, Error *error)
{
    const int cells = table->rows[row].n_cells;
    return FAIL_AT(table, row, cells, error, "the line ends after %d of %d cells; %s", cells, width,
                   cure);
}

bool short_rows_check(const Table *table, const int *rows, int count, int width, Names *notes,
                      Error *error)
{
    int n_short = 0, first = -1;
    bool writes_empty_ends = false;
    for (int k = count - 1; k >= 0; k--) {
        const int cells = table->rows[rows[k]].n_cells;
        writes_empty_ends = writes_empty_ends || !*table_cell(table, rows[k], cells - 1);
        n_short += cells < width;
        first = cells < width ? k : first;
    }
    if (n_short == 0)
        return true;
    const int last = table->n_rows - 1;
    if (rows[count - 1] == last && table->rows[last].n_cells < width && table->ending != ENDS_WHOLE)
        return refuse(table, last, width,
                      "the file is cut short, so get it again or, if it is whole, add a line end",
                      error);
    const bool at_edge = (first == 0 || first == count - 1) && !writes_empty_ends;
    if (n_short == count || (n_short == 1 && !at_edge))
        return refuse(table, rows[first], width, "give each heading a cell, even if empty", error);
    notes_add(notes,
              "%s:%d: the line ends early (%d in all do), and its absent last cells are taken as "
              "missing; check that no cell was lost further left",
              table->name, table->rows[rows[first]].line, n_short);
    return true;
}
