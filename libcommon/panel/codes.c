#include "panel/codes.h"

#include "base/memory.h"
#include "io/limits.h"
#include "panel/csv/layout.h"
#include "panel/series.h"

#include <stdlib.h>
#include <string.h>

typedef struct {
    Sheet *sheet;
    const Table *table;
    bool *assigned; /* [series] */
    int n_assigned;
} Assignment;

/* The file may cover more series than the sheet has. */
static bool assign(Assignment *a, const char *name, int row, int column, Error *error)
{
    const int i = series_find(&a->sheet->series, name);
    if (i < 0)
        return true;
    int code;
    if (!sheet_read_code(a->table, row, column, &code, error))
        return false;
    if (code == 0)
        return true;
    if (a->assigned[i] && a->sheet->tcode[i] != code)
        return FAIL_AT(a->table, row, column, error, "a second code for %s; keep one", name);
    a->sheet->tcode[i] = code;
    a->assigned[i] = true;
    a->n_assigned++;
    return true;
}

static int column_headed(const Table *table, const char *const *headings, int fallback)
{
    for (; *headings; headings++)
        for (int column = 0; column < table->rows[0].n_cells; column++)
            if (strcasecmp(table_cell(table, 0, column), *headings) == 0)
                return column;
    return fallback;
}

static bool assign_from_list(Assignment *a, Error *error)
{
    static const char *const name_headings[] = {"fred", "fred mnemonic", "series", "name", NULL};
    static const char *const code_headings[] = {"tcode", "code", "transform", NULL};
    const int names = column_headed(a->table, name_headings, 0);
    const int codes = column_headed(a->table, code_headings, names + 1);
    for (int row = 0; row < a->table->n_rows; row++)
        if (!assign(a, table_cell(a->table, row, names), row, codes, error))
            return false;
    return true;
}

static bool assign_from_row(Assignment *a, int header_row, int code_row, Error *error)
{
    for (int column = 0; column < a->table->n_columns; column++)
        if (!assign(a, table_cell(a->table, header_row, column), code_row, column, error))
            return false;
    return true;
}

static bool assign_all(Sheet *sheet, const Table *table, Error *error)
{
    Assignment a = {.sheet = sheet, .table = table, .assigned = NEW(bool, sheet->n_series)};
    Layout layout;
    bool ok = layout_find(&layout, table, error);
    if (layout.code_row < 0)
        ok = assign_from_list(&a, error);
    else if (ok)
        ok = assign_from_row(&a, layout.header_row, layout.code_row, error);
    layout_free(&layout);
    free(a.assigned);
    return ok && (a.n_assigned > 0 ||
                  FAIL(error,
                       "%s: has no code for any series of %s; give a vintage with its Transform "
                       "row, or lines of NAME,CODE",
                       table->name, sheet->name));
}

bool codes_apply(Sheet *sheet, const char *path, Error *error)
{
    Text text;
    Table table = {0};
    const bool ok = text_read(&text, path, LIMIT_TEXT_BYTES, error) &&
                    table_parse(&table, &text, error) && assign_all(sheet, &table, error);
    table_free(&table);
    text_free(&text);
    return ok;
}
