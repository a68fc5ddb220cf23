#include "report/data/recessions.h"

#include "base/include_file.h"
#include "base/memory.h"
#include "panel/calendar.h"
#include "panel/csv/dates.h"
#include "panel/csv/numbers.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>

INCLUDE_FILE(recessions_of_nber, "pipelines/presets/nber-recessions.csv");

typedef struct {
    int row, peak, trough;
} Header;

static int find_column(const Table *table, int row, const char *heading)
{
    for (int column = 0; column < table->rows[row].n_cells; column++)
        if (strcasecmp(table_cell(table, row, column), heading) == 0)
            return column;
    return -1;
}

static bool find_header(Recessions *recessions, const Table *table, Header *header, Error *error)
{
    for (int row = 0; row < table->n_rows; row++) {
        *header = (Header){row, find_column(table, row, "peak"), find_column(table, row, "trough")};
        if (header->peak >= 0 && header->trough >= 0)
            return true;
        if (find_column(table, row, "credit") == 0)
            panel_set_text(&recessions->credit, table_cell(table, row, 1));
    }
    return FAIL(error,
                "%s: no row heads two columns peak and trough; write peak,trough and below it "
                "each recession, as 2007-12,2009-06",
                table->name);
}

/* A quarter stands for its last month. */
static bool read_month(const Table *table, int row, int column, int *month, Error *error)
{
    int day;
    const char *cell = table_cell(table, row, column);
    if (!date_read_year_first(cell, &day) && strpbrk(cell, "/."))
        return FAIL_AT(table, row, column, error,
                       "\"%.40s\" does not start with its year; write it as 2007-12 or 2007Q4",
                       cell);
    if (!dates_read(table, column, &row, 1, &day, error))
        return false;
    *month = calendar_month_of(day);
    if (strpbrk(cell, "Qq"))
        *month = *month / 3 * 3 + 2;
    return true;
}

static bool read_span(Span *span, const Table *table, int row, Header header, Error *error)
{
    int peak, trough = INT_MAX;
    if (!read_month(table, row, header.peak, &peak, error) ||
        (!number_is_missing(table_cell(table, row, header.trough)) &&
         !read_month(table, row, header.trough, &trough, error)))
        return false;
    *span = (Span){peak + 1, trough};
    return peak < trough || FAIL_AT(table, row, header.trough, error,
                                    "the trough is not after its peak; give each recession a row");
}

static bool read_table(Recessions *recessions, const Table *table, Error *error)
{
    Header header;
    bool ok = find_header(recessions, table, &header, error);
    recessions->spans = NEW(Span, table->n_rows);
    for (int row = ok ? header.row + 1 : 0; ok && row < table->n_rows; row++)
        ok = read_span(&recessions->spans[recessions->count++], table, row, header, error);
    return ok;
}

static bool parse_built_in(Table *table, Error *error)
{
    Text text = {.name = "nber-recessions.csv",
                 .bytes = memory_format("%s", recessions_of_nber),
                 .size = strlen(recessions_of_nber)};
    const bool ok = table_parse(table, &text, error);
    text_free(&text);
    return ok;
}

static bool is_from_fred(const Panel *panel)
{
    return panel->title &&
           (strcmp(panel->title, "FRED-MD") == 0 || strcmp(panel->title, "FRED-QD") == 0);
}

bool recessions_read(Recessions *recessions, const char *path, const Panel *panel, Error *error)
{
    *recessions = (Recessions){0};
    if (!path && !is_from_fred(panel))
        return true;
    Table table = {0};
    const bool ok = (path ? table_read(&table, path, error) : parse_built_in(&table, error)) &&
                    read_table(recessions, &table, error);
    table_free(&table);
    return ok;
}

void recessions_free(Recessions *recessions)
{
    free(recessions->spans);
    free(recessions->credit);
}
