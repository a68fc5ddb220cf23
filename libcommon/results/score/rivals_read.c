/*
 * A file of rivals has a line for each quarter and day, and a column for each forecaster; or it is
 * one forecaster's, with a line for each day and a column for each quarter.
 */
#include "results/score/rivals.h"

#include "io/limits.h"
#include "panel/calendar.h"
#include "panel/csv/dates.h"
#include "panel/csv/headings.h"
#include "panel/csv/numbers.h"
#include "panel/xlsx/worksheet.h"
#include "results/score/scores.h"

#include <math.h>
#include <string.h>

#define HEADER_CURE "head the columns quarter and then each forecaster's name"

enum { QUARTER, SERIES, VINTAGE, OUTCOME, RELEASED, NOTE, DATE, ROLES };

static const struct {
    const char *heading;
    int role;
} HEADINGS[] = {{"quarter", QUARTER},
                {"date", DATE},
                {"observation_date", QUARTER},
                {"quarter being forecasted", QUARTER},
                {"series", SERIES},
                {"vintage", VINTAGE},
                {"forecast date", VINTAGE},
                {"day", VINTAGE},
                {"as_of", VINTAGE},
                {"as of", VINTAGE},
                {"advance", OUTCOME},
                {"actual", OUTCOME},
                {"outcome", OUTCOME},
                {"released", RELEASED},
                {"note", NOTE}};

/* One file. A column that is absent lies beyond the table, where cells are empty. */
typedef struct {
    Rivals *rivals;
    const char *path;
    Table table;
    int of_role[ROLES];
    int *others, n_others; /* the columns of forecasts */
    int first, count;      /* its rivals, among all */
    double *day[ROLES];    /* [row] for the roles that are dates; NaN for an empty cell */
    Arena arena;
} Reader;

/* ROLES for a rival's name. */
static int role_of(const char *heading)
{
    for (size_t k = 0; k < COUNT_OF(HEADINGS); k++)
        if (strcasecmp(heading, HEADINGS[k].heading) == 0)
            return HEADINGS[k].role;
    return ROLES;
}

/* The last month of the quarter that a heading such as 2020Q2 names, or 0. */
static int quarter_named(const char *heading)
{
    Date date;
    if (!date_parse(heading, MONTH_FIRST, &date) || date_grain(heading) != GRAIN_QUARTER)
        return 0;
    return 12 * date.year + (date.month - 1) / 3 * 3 + 2;
}

/* The first row that heads days or quarters, with a date below it; or -1. */
static int find_header(const Table *table)
{
    for (int row = 0; row + 1 < table->n_rows; row++)
        for (int column = 0; column < table->rows[row].n_cells; column++) {
            const int role = role_of(table_cell(table, row, column));
            if ((role == QUARTER || role == VINTAGE || role == DATE) &&
                date_is_readable(table_cell(table, row + 1, column)))
                return row;
        }
    return -1;
}

/* The first sheet that has a header, or else the last. */
static bool read_workbook(Table *table, const Text *text, const char *path, Error *error)
{
    Workbook book;
    bool ok = workbook_open(&book, text, error);
    for (int sheet = 0; ok && sheet < book.sheets.count && find_header(table) < 0; sheet++)
        if (!book.hidden[sheet]) {
            table_free(table);
            ok = worksheet_read(table, &book, sheet, path, error);
        }
    workbook_close(&book);
    return ok;
}

static bool read_table(Table *table, const char *path, Error *error)
{
    Text text;
    const bool ok = text_read(&text, path, LIMIT_TEXT_BYTES, error) &&
                    (workbook_is(&text) ? read_workbook(table, &text, path, error)
                                        : table_parse(table, &text, error));
    text_free(&text);
    if (!ok)
        return false;
    headings_drop_margins(table);
    const int header = find_header(table);
    if (header > 0) {
        table->n_rows -= header;
        memmove(table->rows, table->rows + header, (size_t)table->n_rows * sizeof *table->rows);
    }
    return table->n_rows > 0 || FAIL(error, "%s: holds no forecasts; " HEADER_CURE, path);
}

static bool has(const Reader *reader, int role)
{
    return reader->of_role[role] < reader->table.n_columns;
}

static bool find_columns(Reader *reader, Error *error)
{
    const Table *table = &reader->table;
    reader->others = ARENA_NEW(&reader->arena, int, table->n_columns);
    for (int role = 0; role < ROLES; role++)
        reader->of_role[role] = table->n_columns;
    bool by_quarter = true;
    for (int column = 0; column < table->n_columns; column++) {
        const char *heading = table_cell(table, 0, column);
        const int role = role_of(heading);
        if (role < ROLES && has(reader, role))
            return FAIL_AT(table, 0, column, error, "\"%s\" repeats column %d; keep one of them",
                           heading, reader->of_role[role] + 1);
        if (role < ROLES)
            reader->of_role[role] = column;
        else if (*heading) {
            reader->others[reader->n_others++] = column;
            by_quarter = by_quarter && quarter_named(heading);
        }
    }
    /* A date is the quarter, unless something else gives that: then it is the forecast's day. */
    const int dated = has(reader, QUARTER) || (by_quarter && reader->n_others) ? VINTAGE : QUARTER;
    if (has(reader, DATE) && has(reader, dated))
        return FAIL_AT(table, 0, reader->of_role[DATE], error,
                       "\"date\" repeats column %d; keep one of them", reader->of_role[dated] + 1);
    if (has(reader, DATE))
        reader->of_role[dated] = reader->of_role[DATE];
    if (!has(reader, QUARTER) &&
        !(by_quarter && has(reader, VINTAGE) && !has(reader, OUTCOME) && !has(reader, RELEASED)))
        return FAIL_AT(table, 0, 0, error, "no column is headed quarter; " HEADER_CURE);
    return (table->n_rows > 1 &&
            (reader->n_others > 0 || has(reader, OUTCOME) || has(reader, RELEASED))) ||
           FAIL(error, "%s: holds no forecasts; " HEADER_CURE, reader->path);
}

static bool add_name(Reader *reader, const char *name)
{
    bool taken = names_find(&reader->rivals->names, name) >= 0;
    for (int method = 0; method < SCORE_METHODS; method++)
        taken = taken || strcmp(name, SCORE_METHOD_NAMES[method]) == 0;
    names_add(&reader->rivals->names, name);
    reader->count++;
    return !taken;
}

/* Where the columns are quarters, the rival bears the file's name. */
static bool name_rivals(Reader *reader, Error *error)
{
    const Table *table = &reader->table;
    if (!has(reader, QUARTER)) {
        const char *slash = strrchr(reader->path, '/');
        char *name =
            arena_adopt(&reader->arena, memory_format("%s", slash ? slash + 1 : reader->path));
        char *dot = strrchr(name, '.');
        if (dot && dot > name)
            *dot = '\0';
        return add_name(reader, name) ||
               FAIL(error, "%s: the name \"%.40s\" is taken; rename the file", reader->path, name);
    }
    for (int k = 0; k < reader->n_others; k++) {
        const char *name = table_cell(table, 0, reader->others[k]);
        if (!add_name(reader, name))
            return FAIL_AT(table, 0, reader->others[k], error,
                           "the name \"%.40s\" is taken; rename the column", name);
    }
    return true;
}

static bool read_quarters(Reader *reader, Error *error)
{
    const int count = reader->table.n_rows - 1;
    int *days = ARENA_NEW(&reader->arena, int, count);
    int *rows = ARENA_NEW(&reader->arena, int, count);
    for (int k = 0; k < count; k++)
        rows[k] = k + 1;
    if (!dates_read(&reader->table, reader->of_role[QUARTER], rows, count, days, error))
        return false;
    reader->day[QUARTER] = ARENA_NEW(&reader->arena, double, count + 1);
    for (int k = 0; k < count; k++)
        reader->day[QUARTER][k + 1] = days[k];
    return true;
}

/* A month or a quarter is taken to be its last day, lest a figure count before it was made. */
static int day_meant(const char *cell, int day)
{
    Date date;
    const int month = calendar_month_of(day);
    if (date_grain(cell) == GRAIN_QUARTER)
        return vintage_day(vintage_of_month(month / 3 * 3 + 2));
    const bool parsed = date_parse(cell, MONTH_FIRST, &date) || date_parse(cell, DAY_FIRST, &date);
    return parsed && strpbrk(date.form, "dS") ? day : vintage_day(vintage_of_month(month));
}

static bool read_days(Reader *reader, int role, Error *error)
{
    const Table *table = &reader->table;
    Place *places = ARENA_NEW(&reader->arena, Place, table->n_rows);
    int *days = ARENA_NEW(&reader->arena, int, table->n_rows), dated = 0;
    reader->day[role] = ARENA_NEW(&reader->arena, double, table->n_rows);
    for (int row = 1; row < table->n_rows; row++) {
        reader->day[role][row] = NAN;
        if (!number_is_missing(table_cell(table, row, reader->of_role[role])))
            places[dated++] = table_place(table, row, reader->of_role[role]);
    }
    if (dated > 0 && !dates_read_vintages(table, places, dated, days, error))
        return false;
    for (int k = 0; k < dated; k++)
        reader->day[role][places[k].row] = day_meant(table_at(table, places[k]), days[k]);
    return true;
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

/* `columns` has one for each of the file's rivals. */
static bool add_line(const Reader *reader, int row, int quarter, const int *columns, Error *error)
{
    const Table *table = &reader->table;
    Rivals *rivals = reader->rivals;
    const double day = reader->day[VINTAGE][row];
    const char *series = table_cell(table, row, reader->of_role[SERIES]);
    rivals->lines = memory_resize(rivals->lines, rivals->count + 1, sizeof *rivals->lines);
    RivalsLine *line = &rivals->lines[rivals->count++];
    *line = (RivalsLine){.file = reader->path,
                         .number = table->rows[row].line,
                         .series = arena_adopt(&rivals->arena, memory_format("%s", series)),
                         .quarter = quarter,
                         .day = isnan(day) ? vintage_day(vintage_of_month(quarter)) : (int)day,
                         .released = reader->day[RELEASED][row],
                         .first = reader->first,
                         .count = reader->count,
                         .forecasts = ARENA_NEW(&rivals->arena, double, reader->count)};
    bool ok = read_number(table, row, reader->of_role[OUTCOME], &line->outcome, error);
    for (int k = 0; ok && k < reader->count; k++)
        ok = read_number(table, row, columns[k], &line->forecasts[k], error);
    return ok && rivals_check_last(rivals, error);
}

static bool read_row(const Reader *reader, int row, Error *error)
{
    const Table *table = &reader->table;
    for (int column = table->rows[0].n_cells; column < table->rows[row].n_cells; column++)
        if (*table_cell(table, row, column))
            return FAIL_AT(table, row, column, error,
                           "a cell without a heading; remove it, and write decimals with a point");
    if (has(reader, QUARTER))
        return add_line(reader, row, calendar_month_of((int)reader->day[QUARTER][row]) / 3 * 3 + 2,
                        reader->others, error);
    bool ok = true;
    for (const int *column = reader->others; ok && column < reader->others + reader->n_others;
         column++)
        ok = number_is_missing(table_cell(table, row, *column)) ||
             add_line(reader, row, quarter_named(table_cell(table, 0, *column)), column, error);
    return ok;
}

bool rivals_read(Rivals *rivals, const char *path, Error *error)
{
    Reader reader = {.rivals = rivals, .path = path, .first = rivals->names.count};
    bool ok = read_table(&reader.table, path, error) && find_columns(&reader, error) &&
              name_rivals(&reader, error) &&
              (!has(&reader, QUARTER) || read_quarters(&reader, error)) &&
              read_days(&reader, VINTAGE, error) && read_days(&reader, RELEASED, error);
    for (int row = 1; ok && row < reader.table.n_rows; row++)
        ok = read_row(&reader, row, error);
    if (ok && has(&reader, OUTCOME) && !rivals->outcome_heading)
        rivals->outcome_heading =
            arena_adopt(&rivals->arena,
                        memory_format("%s", table_cell(&reader.table, 0, reader.of_role[OUTCOME])));
    table_free(&reader.table);
    arena_free(&reader.arena);
    return ok;
}
