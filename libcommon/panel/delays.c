#include "panel/delays.h"

#include "base/memory.h"
#include "panel/csv/headings.h"
#include "panel/csv/numbers.h"
#include "panel/series.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* A bare number counts days, but one up to this might as well be meant for months. */
enum { MOST_DOUBTFUL = 6 };

#define DELAY_FORMS "give whole days or months after the period's end, as 45d or 2m"

typedef enum { FOR_ALL, FROM_TABLE, FOR_ONE, KINDS } Kind;

static Kind kind_of(const char *item)
{
    if (delay_parse(item, DELAY_DAYS, &(Delay){0}))
        return FOR_ALL;
    if (access(item, F_OK) == 0)
        return FROM_TABLE;
    if (strchr(item, '='))
        return FOR_ONE;
    const char *dot = strrchr(item, '.');
    const bool has_extension = dot && !strpbrk(dot, DIGITS);
    return has_extension || !strchr("+-" DIGITS, *item) ? FROM_TABLE : FOR_ALL;
}

bool delays_is_table(const char *item)
{
    return kind_of(item) == FROM_TABLE;
}

static bool read_one(const char *text, Delay *delay, Error *error)
{
    if (delay_parse(text, DELAY_NONE, delay))
        return true;
    if (!delay_parse(text, DELAY_DAYS, delay))
        return FAIL(error, "is no delay; " DELAY_FORMS);
    return delay->count <= 0 || delay->count > MOST_DOUBTFUL ||
           FAIL(error, "may be days or months; write %dd or %dm", delay->count, delay->count);
}

static bool assign_to_all(const char *item, const Names *series, Delay *delays, Error *error)
{
    Delay delay;
    if (!read_one(item, &delay, error))
        return false;
    for (int i = 0; i < series->count; i++)
        delays[i] = delay;
    return true;
}

static bool assign_to_one(const char *item, const Names *series, Delay *delays, Error *error)
{
    const char *equals = strrchr(item, '=');
    char *name = memory_format("%.*s", (int)(equals - item), item);
    const bool optional = series_strip_optional(name);
    Delay delay;
    int i = -1;
    const bool ok = read_one(equals + 1, &delay, error) &&
                    (series_require(series, name, &i, error) || optional);
    if (ok && i >= 0)
        delays[i] = delay;
    free(name);
    return ok;
}

/* Where a table has its series and their delays. */
typedef struct {
    const Table *table;
    int first_row, names, delays;
    DelayUnit unit; /* of bare numbers; none if that is in doubt */
} Columns;

static bool heads_delays(const char *heading)
{
    const char *lag = strcasestr(heading, "lag");
    return strcasestr(heading, "delay") || (lag && lag - 1 != strcasestr(heading, "flag")) ||
           strcasecmp(heading, "days") == 0 || strcasecmp(heading, "months") == 0;
}

static DelayUnit unit_of(const Columns *columns, const char *heading)
{
    if (strcasestr(heading, "month"))
        return DELAY_MONTHS;
    bool in_days = strcasestr(heading, "day");
    for (int row = columns->first_row; !in_days && row < columns->table->n_rows; row++) {
        double bare;
        in_days =
            number_parse(table_cell(columns->table, row, columns->delays), DECIMAL_POINT, &bare) &&
            bare > MOST_DOUBTFUL;
    }
    return in_days && !strcasestr(heading, "week") && !strcasestr(heading, "quarter") ? DELAY_DAYS
                                                                                      : DELAY_NONE;
}

static bool find_columns(Columns *columns, const Names *series, Error *error)
{
    const Table *table = columns->table;
    columns->names = headings_find_series(table, series, &columns->first_row);
    if (columns->names < 0)
        return FAIL(error, "%s: names none of the series; give lines of NAME,DELAY", table->name);
    const char *heading = "";
    int found = 0;
    for (int row = 0; !found && row < columns->first_row; row++)
        for (int column = 0; column < table->n_columns; column++)
            if (column != columns->names && heads_delays(table_cell(table, row, column))) {
                heading = table_cell(table, row, column);
                columns->delays = column;
                found++;
            }
    if (!found && table->n_columns == 2) {
        columns->delays = 1 - columns->names;
        heading = columns->first_row ? table_cell(table, 0, columns->delays) : "";
    } else if (found != 1) {
        return FAIL(error,
                    "%s: cannot tell which column has the delays; head just one delay_days or "
                    "delay_months",
                    table->name);
    }
    columns->unit = unit_of(columns, heading);
    return true;
}

static bool read_cell(const Columns *columns, int row, Delay *delay, Error *error)
{
    const char *cell = table_cell(columns->table, row, columns->delays);
    if (delay_parse(cell, columns->unit, delay))
        return true;
    const bool lacks_unit = !columns->unit && delay_parse(cell, DELAY_DAYS, delay);
    return FAIL_AT(columns->table, row, columns->delays, error, "\"%.40s\" %s", cell,
                   lacks_unit ? "may be days or months; head the column delay_days or delay_months"
                              : "is no delay; " DELAY_FORMS);
}

static bool assign_from_table(const char *path, const Names *series, Delay *delays, Error *error)
{
    Table table;
    Columns columns = {.table = &table};
    Delay *given = NEW(Delay, series->count);
    bool ok = table_read(&table, path, error) && find_columns(&columns, series, error);
    for (int row = columns.first_row; ok && row < table.n_rows; row++) {
        const int i = series_find(series, table_cell(&table, row, columns.names));
        if (i < 0 || number_is_missing(table_cell(&table, row, columns.delays)))
            continue;
        ok = read_cell(&columns, row, &delays[i], error);
        if (ok && given[i].unit &&
            (given[i].unit != delays[i].unit || given[i].count != delays[i].count))
            ok = FAIL_AT(&table, row, columns.delays, error, "a second delay for %s; keep one",
                         series->items[i]);
        given[i] = delays[i];
    }
    free(given);
    table_free(&table);
    return ok;
}

bool delays_read(const Names *items, const Names *series, Delay *delays, Error *error)
{
    static bool (*const assign[KINDS])(const char *, const Names *, Delay *, Error *) = {
        [FOR_ALL] = assign_to_all, [FROM_TABLE] = assign_from_table, [FOR_ONE] = assign_to_one};
    for (Kind kind = FOR_ALL; kind < KINDS; kind++)
        for (int k = 0; k < items->count; k++) {
            const char *item = items->items[k];
            if (kind_of(item) == kind && !assign[kind](item, series, delays, error))
                return kind == FROM_TABLE ? FAIL_IN(error, "--delays")
                                          : FAIL_IN(error, "--delays %s", item);
        }
    return true;
}
