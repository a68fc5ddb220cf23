#include "results/score/rivals.h"

#include "panel/calendar.h"
#include "panel/csv/dates.h"
#include "panel/csv/headings.h"
#include "panel/csv/numbers.h"
#include "panel/series.h"
#include "results/score/scores.h"

#include <math.h>
#include <string.h>

#define HEADER_CURE "head the columns quarter and then each forecaster's name"

enum { QUARTER, SERIES, VINTAGE, OUTCOME, NOTE, ROLES };

static const struct {
    const char *heading;
    int role;
} HEADINGS[] = {{"quarter", QUARTER}, {"date", QUARTER},    {"observation_date", QUARTER},
                {"series", SERIES},   {"vintage", VINTAGE}, {"advance", OUTCOME},
                {"actual", OUTCOME},  {"outcome", OUTCOME}, {"note", NOTE}};

/* A column that is absent lies beyond the table, where cells are empty. */
typedef struct {
    int of_role[ROLES];
    int *of_rival;
} Columns;

/* ROLES for a rival's name. */
static int role_of(const char *heading)
{
    for (size_t k = 0; k < COUNT_OF(HEADINGS); k++)
        if (strcasecmp(heading, HEADINGS[k].heading) == 0)
            return HEADINGS[k].role;
    return ROLES;
}

static bool add_rival(Rivals *rivals, Columns *columns, int column, Error *error)
{
    const char *name = table_cell(&rivals->table, 0, column);
    bool taken = names_find(&rivals->names, name) >= 0;
    for (int method = 0; method < SCORE_METHODS; method++)
        taken = taken || strcmp(name, SCORE_METHOD_NAMES[method]) == 0;
    if (taken)
        return FAIL_AT(&rivals->table, 0, column, error,
                       "the name \"%.40s\" is taken; rename the column", name);
    columns->of_rival[rivals->names.count] = column;
    names_add(&rivals->names, name);
    return true;
}

static bool find_columns(Rivals *rivals, Columns *columns, Error *error)
{
    const Table *table = &rivals->table;
    const int absent = table->n_columns;
    columns->of_rival = ARENA_NEW(&rivals->arena, int, table->n_columns);
    for (int role = 0; role < ROLES; role++)
        columns->of_role[role] = absent;
    for (int column = 0; column < table->n_columns; column++) {
        const char *heading = table_cell(table, 0, column);
        const int role = role_of(heading);
        if (role < ROLES && columns->of_role[role] != absent)
            return FAIL_AT(table, 0, column, error, "\"%s\" repeats column %d; keep one of them",
                           heading, columns->of_role[role] + 1);
        if (role < ROLES)
            columns->of_role[role] = column;
        else if (*heading && !add_rival(rivals, columns, column, error))
            return false;
    }
    if (columns->of_role[OUTCOME] != absent)
        rivals->outcome_heading = table_cell(table, 0, columns->of_role[OUTCOME]);
    if (columns->of_role[QUARTER] == absent)
        return FAIL_AT(table, 0, 0, error, "no column is headed quarter; " HEADER_CURE);
    return (table->n_rows > 1 && (rivals->names.count > 0 || rivals->outcome_heading)) ||
           FAIL(error, "%s: holds no forecasts; " HEADER_CURE, table->name);
}

/* Only a file that is not separated by commas is taken to have decimal commas. */
static bool read_number(const Table *table, int row, int column, double *value, Error *error)
{
    const char *cell = table_cell(table, row, column);
    return (table->delimiter != ',' && strchr(cell, ',') &&
            number_parse(cell, DECIMAL_COMMA, value)) ||
           number_parse(cell, DECIMAL_POINT, value) ||
           FAIL_AT(table, row, column, error,
                   "\"%.40s\" is no number; correct it or leave it empty", cell);
}

static bool read_numbers(Rivals *rivals, const Columns *columns, int row, Error *error)
{
    const Table *table = &rivals->table;
    for (int column = table->rows[0].n_cells; column < table->rows[row].n_cells; column++)
        if (*table_cell(table, row, column))
            return FAIL_AT(table, row, column, error,
                           "a cell without a heading; remove it, and write decimals with a point");
    RivalsLine *line = &rivals->lines[row - 1];
    line->series = table_cell(table, row, columns->of_role[SERIES]);
    line->forecasts = ARENA_NEW(&rivals->arena, double, rivals->names.count);
    bool ok = read_number(table, row, columns->of_role[OUTCOME], &line->outcome, error);
    for (int rival = 0; ok && rival < rivals->names.count; rival++)
        ok = read_number(table, row, columns->of_rival[rival], &line->forecasts[rival], error);
    return ok;
}

static bool read_dates(Rivals *rivals, const Columns *columns, Error *error)
{
    const Table *table = &rivals->table;
    int *rows = ARENA_NEW(&rivals->arena, int, rivals->count);
    int *days = ARENA_NEW(&rivals->arena, int, rivals->count);
    for (int k = 0; k < rivals->count; k++)
        rows[k] = k + 1;
    if (!dates_read(table, columns->of_role[QUARTER], rows, rivals->count, days, error))
        return false;
    Place *vintages = ARENA_NEW(&rivals->arena, Place, rivals->count);
    int dated = 0;
    for (int k = 0; k < rivals->count; k++) {
        rivals->lines[k].quarter = rivals->lines[k].vintage =
            calendar_month_of(days[k]) / 3 * 3 + 2;
        if (!number_is_missing(table_cell(table, k + 1, columns->of_role[VINTAGE])))
            vintages[dated++] = table_place(table, k + 1, columns->of_role[VINTAGE]);
    }
    if (dated > 0 && !dates_read_vintages(table, vintages, dated, days, error))
        return false;
    for (int k = 0; k < dated; k++)
        rivals->lines[vintages[k].row - 1].vintage = calendar_month_of(days[k]);
    return true;
}

static bool is_about(const RivalsLine *line, const char *series, int quarter)
{
    return line->quarter == quarter &&
           (!*line->series || !*series || series_names_match(line->series, series));
}

static bool check_repeats(const Rivals *rivals, int k, int column, Error *error)
{
    const RivalsLine *line = &rivals->lines[k];
    for (int j = 0; j < k; j++) {
        const RivalsLine *earlier = &rivals->lines[j];
        if (!is_about(earlier, line->series, line->quarter))
            continue;
        const int number = rivals->table.rows[j + 1].line;
        if (earlier->vintage == line->vintage)
            return FAIL_AT(&rivals->table, k + 1, column, error,
                           "the same quarter as line %d; remove one, or add a column vintage",
                           number);
        if (fabs(earlier->outcome - line->outcome) > 0)
            return FAIL_AT(&rivals->table, k + 1, column, error,
                           "line %d gives this quarter another outcome; make them agree", number);
    }
    return true;
}

bool rivals_read(Rivals *rivals, const char *path, Error *error)
{
    *rivals = (Rivals){0};
    if (!table_read(&rivals->table, path, error))
        return false;
    headings_drop_margins(&rivals->table);
    Columns columns = {0};
    if (!find_columns(rivals, &columns, error))
        return false;
    rivals->count = rivals->table.n_rows - 1;
    rivals->lines = ARENA_NEW(&rivals->arena, RivalsLine, rivals->count);
    bool ok = read_dates(rivals, &columns, error);
    for (int k = 0; ok && k < rivals->count; k++)
        ok = read_numbers(rivals, &columns, k + 1, error) &&
             check_repeats(rivals, k, columns.of_role[QUARTER], error);
    return ok;
}

void rivals_free(Rivals *rivals)
{
    names_free(&rivals->names);
    table_free(&rivals->table);
    arena_free(&rivals->arena);
    *rivals = (Rivals){0};
}

void rivals_assume_series(Rivals *rivals, const char *series)
{
    for (int k = 0; k < rivals->count; k++)
        if (!*rivals->lines[k].series)
            rivals->lines[k].series = arena_adopt(&rivals->arena, memory_format("%s", series));
}

bool rivals_check_series(const Rivals *rivals, const Names *series, Error *error)
{
    const char *file = rivals->table.name;
    if (rivals->count > 0 && series->count == 0)
        return FAIL(error,
                    "%s: the study has no quarterly series to compare; add one, as make "
                    "gdp-nowcasts does",
                    file);
    for (int k = 0, position; k < rivals->count; k++) {
        const char *name = rivals->lines[k].series;
        const int number = rivals->table.rows[k + 1].line;
        if (!*name && series->count > 1)
            return FAIL(error,
                        "%s:%d: the study has %d quarterly series; name one in a column series",
                        file, number, series->count);
        if (*name && !series_require(series, name, &position, error))
            return FAIL_IN(error, "%s:%d: among the quarterly series", file, number);
    }
    return true;
}

double rivals_outcome(const Rivals *rivals, const char *series, int quarter)
{
    for (int k = 0; k < rivals->count; k++)
        if (is_about(&rivals->lines[k], series, quarter) && !isnan(rivals->lines[k].outcome))
            return rivals->lines[k].outcome;
    return NAN;
}

double rivals_forecast(const Rivals *rivals, int rival, const char *series, int quarter,
                       int vintage)
{
    for (int k = 0; k < rivals->count; k++)
        if (rivals->lines[k].vintage == vintage && is_about(&rivals->lines[k], series, quarter))
            return rivals->lines[k].forecasts[rival];
    return NAN;
}
