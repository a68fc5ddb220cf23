#include "panel/codes.h"

#include "base/memory.h"
#include "panel/csv/headings.h"
#include "panel/csv/layout.h"
#include "panel/csv/values.h"
#include "panel/notes.h"
#include "panel/series.h"
#include "panel/tcode.h"

#include <stdlib.h>
#include <string.h>

/* Every series of every source, and the file's code for each. */
typedef struct {
    const Table *table;
    Names series;
    int *code;     /* [series] or 0 */
    Names unknown; /* names with a code that are not among the series */
    int n_assigned;
} Assignment;

/* FRED's names for its units, which the New York Fed's tables use. Growth is taken in logs. */
static const struct {
    const char *name;
    int code;
} FRED_UNITS[] = {{"lin", TCODE_LEVEL},  {"chg", TCODE_DIFFERENCE}, {"log", TCODE_LOG},
                  {"pch", TCODE_GROWTH}, {"pca", TCODE_GROWTH},     {"cch", TCODE_GROWTH},
                  {"cca", TCODE_GROWTH}};

static bool read_code(const Table *table, int row, int column, int *code, Error *error)
{
    const char *cell = table_cell(table, row, column);
    for (size_t k = 0; k < COUNT_OF(FRED_UNITS); k++)
        if (strcasecmp(cell, FRED_UNITS[k].name) == 0) {
            *code = FRED_UNITS[k].code;
            return true;
        }
    if (strcasecmp(cell, "pc1") == 0)
        return FAIL_AT(table, row, column, error,
                       "no code stands for growth on a year before; leave this empty, and give "
                       "--series NAME=yoy");
    return values_read_code(table, table_place(table, row, column), code, error) ||
           FAIL_AT(table, row, column, error,
                   "\"%.40s\" is not a transformation code; use FRED-MD's, 1 to 7 (1 level, 2 "
                   "change, 5 growth). Another program's codes mean other things: for those, "
                   "give --guess-recipes in place of --codes",
                   cell);
}

static bool holds_code(const Table *table, int row, int column)
{
    int code;
    Error unused;
    return read_code(table, row, column, &code, &unused) && code;
}

static bool assign(Assignment *a, const char *name, int row, int column, Error *error)
{
    const int i = series_find(&a->series, name);
    if (i < 0) {
        if (*name && holds_code(a->table, row, column))
            names_add(&a->unknown, name);
        return true;
    }
    int code;
    if (!read_code(a->table, row, column, &code, error))
        return false;
    if (code && a->code[i] && a->code[i] != code)
        return FAIL_AT(a->table, row, column, error, "a second code for %s; keep one", name);
    if (code) {
        a->code[i] = code;
        a->n_assigned++;
    }
    return true;
}

/* The column that the rows down to `first_row` head as the codes, or -1. */
static int headed_column(const Table *table, int first_row, int names)
{
    int found = -1;
    for (int row = 0; row < first_row; row++)
        for (int column = 0; column < table->rows[row].n_cells; column++) {
            const char *heading = table_cell(table, row, column);
            if (column != names && heading_is(heading, HEADING_TRANSFORMATION))
                return column;
            if (column != names && found < 0 && heading_is(heading, HEADING_CODE))
                found = column;
        }
    return found;
}

/* Without a heading to go by, there must be one column only that could hold the codes. */
static bool find_code_column(const Assignment *a, int first_row, int names, int *codes,
                             Error *error)
{
    const Table *table = a->table;
    *codes = headed_column(table, first_row, names);
    if (*codes >= 0)
        return true;
    int candidates = 0;
    *codes = names + 1;
    for (int column = names + 1; column < table->n_columns; column++)
        if (holds_code(table, first_row, column) && candidates++ == 0)
            *codes = column;
    const bool groups = first_row > 0 && heading_is(table_cell(table, 0, *codes), HEADING_GROUP);
    return (candidates <= 1 && !groups) ||
           FAIL_AT(table, first_row, *codes, error,
                   "cannot tell which column has the transformation codes; head it \"tcode\"");
}

static bool assign_from_list(Assignment *a, Error *error)
{
    int first_row, codes;
    const int names = headings_find_series(a->table, &a->series, &first_row);
    if (names < 0)
        return true;
    if (!find_code_column(a, first_row, names, &codes, error))
        return false;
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

/*
 * The file may cover more series than the panel has. But a name is suspect if it is close to a
 * series that the file passes over, or if the file is too short to be meant for a larger panel.
 */
static void note_unknown(const Assignment *a, Names *notes)
{
    Names uncoded = {0}, items = {0};
    for (int i = 0; i < a->series.count; i++)
        if (!a->code[i])
            names_add(&uncoded, a->series.items[i]);
    for (int k = 0; k < a->unknown.count; k++) {
        const char *name = a->unknown.items[k], *nearest = names_nearest(&uncoded, name);
        if (nearest)
            notes_add(&items, "%s (did you mean %s?)", name, nearest);
        else if (a->n_assigned + a->unknown.count <= a->series.count)
            names_add(&items, name);
    }
    char *text = memory_format("%s: has codes for series that are not in the data", a->table->name);
    notes_list(notes, text, &items, "correct any that is misspelt");
    free(text);
    names_free(&uncoded);
}

/* In a file without dates: the row that is labelled as the codes, below the names; or -1. */
static int labelled_row(const Assignment *a)
{
    const Table *table = a->table;
    bool has_names = false;
    for (int column = 1; column < table->n_columns; column++)
        has_names = has_names || series_find(&a->series, table_cell(table, 0, column)) >= 0;
    for (int row = 1; has_names && row < table->n_rows; row++)
        if (heading_is(table_cell(table, row, 0), HEADING_TRANSFORMATION))
            return row;
    return -1;
}

static bool read_codes(Assignment *a, Error *error)
{
    Layout layout;
    bool ok = layout_find(&layout, a->table, error);
    if (layout.code_row < 0 && labelled_row(a) > 0)
        ok = assign_from_row(a, 0, labelled_row(a), error);
    else if (layout.code_row < 0)
        ok = assign_from_list(a, error);
    else if (ok)
        ok = assign_from_row(a, layout.header_row, layout.code_row, error);
    layout_free(&layout);
    return ok;
}

static void hand_out(const Assignment *a, Sheet *sheet, bool overridden)
{
    for (int i = 0; i < sheet->n_series; i++) {
        const int code = a->code[series_find(&a->series, sheet->series.items[i])];
        if (code && (overridden || !sheet->tcode[i]))
            sheet->tcode[i] = code;
    }
}

bool codes_apply(const Source *sources, int count, int n_overridden, const char *path, Names *notes,
                 Error *error)
{
    Table table;
    Assignment a = {.table = &table};
    for (int k = 0; k < count; k++)
        for (int i = 0; i < sources[k].sheet->n_series; i++)
            if (k == 0 || series_find(&a.series, sources[k].sheet->series.items[i]) < 0)
                names_add(&a.series, sources[k].sheet->series.items[i]);
    a.code = NEW(int, a.series.count);
    const bool ok = table_read(&table, path, error) && read_codes(&a, error) &&
                    (a.n_assigned > 0 ||
                     FAIL(error,
                          "%s: has no code for any series of %s; give a vintage with its Transform "
                          "row, or lines of NAME,CODE",
                          table.name, sources->sheet->name));
    for (int k = 0; ok && k < count; k++)
        hand_out(&a, sources[k].sheet, k < n_overridden);
    if (ok)
        note_unknown(&a, notes);
    names_free(&a.series);
    names_free(&a.unknown);
    free(a.code);
    table_free(&table);
    return ok;
}
