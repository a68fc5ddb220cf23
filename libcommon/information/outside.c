#include "information/outside.h"

#include "base/memory.h"
#include "panel/calendar.h"
#include "panel/csv/dates.h"
#include "panel/csv/headings.h"
#include "panel/csv/numbers.h"
#include "panel/notes.h"
#include "panel/series.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#define HEADER_CURE "head the columns series,date,value and, if wanted, sd,units,vintage"

static const char *const HEADINGS[OUTSIDE_COLUMNS] = {"series", "date",  "value",
                                                      "sd",     "units", "vintage"};

/* The known heading that an unknown one may stand for, or NULL. To pass it over would mislead. */
static const char *heading_meant(const char *heading)
{
    if (heading_is(heading, HEADING_UNCERTAINTY))
        return HEADINGS[OUTSIDE_SD];
    if (heading_is(heading, HEADING_IDENTIFIER) || heading_is(heading, HEADING_ATTRIBUTE))
        return NULL;
    Names known = {0};
    for (int k = 0; k < OUTSIDE_COLUMNS; k++)
        names_add(&known, HEADINGS[k]);
    const char *nearest = names_nearest(&known, heading);
    const char *meant = nearest ? HEADINGS[names_find(&known, nearest)] : NULL;
    names_free(&known);
    return meant;
}

/* As in a panel's long table, the like of "Series ID", "period" or OBS_VALUE will do. */
static const char *usual_heading(const Table *table, int column)
{
    static const struct {
        HeadingKind kind;
        int role;
    } others[] = {{HEADING_IDENTIFIER, OUTSIDE_SERIES},
                  {HEADING_DATE, OUTSIDE_DATE},
                  {HEADING_QUARTER, OUTSIDE_DATE},
                  {HEADING_MONTH, OUTSIDE_DATE},
                  {HEADING_VALUE, OUTSIDE_VALUE}};
    for (size_t k = 0; k < COUNT_OF(others); k++) {
        const char *usual = HEADINGS[others[k].role];
        bool taken = false;
        for (int other = 0; other < table->rows[0].n_cells; other++)
            taken = taken || strcasecmp(table_cell(table, 0, other), usual) == 0;
        if (!taken && headings_find(table, 0, others[k].kind) == column)
            return usual;
    }
    return table_cell(table, 0, column);
}

static bool place_column(Outside *outside, int column, Names *unknown, Error *error)
{
    const Table *table = &outside->table;
    const char *heading = usual_heading(table, column);
    for (int k = 0; k < OUTSIDE_COLUMNS; k++) {
        if (strcasecmp(heading, HEADINGS[k]) != 0)
            continue;
        if (outside->column[k] < column)
            return FAIL_AT(table, 0, column, error, "\"%s\" is repeated; " HEADER_CURE, heading);
        outside->column[k] = column;
        return true;
    }
    const char *meant = heading_meant(heading);
    if (meant)
        return FAIL_AT(table, 0, column, error, "\"%.40s\" may stand for %s; " HEADER_CURE, heading,
                       meant);
    if (*heading && strcasecmp(heading, "note") != 0)
        names_add(unknown, heading);
    return true;
}

static bool find_columns(Outside *outside, Names *notes, Error *error)
{
    const Table *table = &outside->table;
    const int absent = table->n_columns;
    for (int k = 0; k < OUTSIDE_COLUMNS; k++)
        outside->column[k] = absent;
    Names unknown = {0};
    bool ok = true;
    for (int column = 0; ok && column < table->n_columns; column++)
        ok = place_column(outside, column, &unknown, error);
    char *text = memory_format("%s: columns passed over", table->name);
    notes_list(notes, text, &unknown, "only series, date, value, sd, units and vintage are read");
    free(text);
    if (!ok)
        return false;
    for (int k = OUTSIDE_SERIES; k <= OUTSIDE_VALUE; k++)
        if (outside->column[k] == absent)
            return FAIL_AT(table, 0, 0, error, "no column is headed %s; " HEADER_CURE, HEADINGS[k]);
    return true;
}

static const char *field(const Outside *outside, int row, int k)
{
    return table_cell(&outside->table, row, outside->column[k]);
}

static bool refuse(const Outside *outside, int row, int k, const char *cure, Error *error)
{
    return FAIL_AT(&outside->table, row, outside->column[k], error,
                   "the %s cannot be \"%.40s\"; %s", HEADINGS[k], field(outside, row, k), cure);
}

/* A cell beyond the header is most likely part of a number with a comma in it. */
static bool check_width(const Table *table, int row, Error *error)
{
    for (int column = table->rows[0].n_cells; column < table->rows[row].n_cells; column++)
        if (*table_cell(table, row, column))
            return FAIL_AT(
                table, row, column, error,
                "a cell without a heading; remove it, and quote numbers that hold a '%c'",
                table->delimiter);
    return true;
}

/* Only a file that is not separated by commas is taken to have decimal commas. */
static bool read_number(const Outside *outside, int row, int k, bool per_cent, double *value)
{
    const char *cell = field(outside, row, k);
    const size_t length = strlen(cell) - (per_cent && number_is_percentage(cell));
    return (outside->table.delimiter != ',' && strchr(cell, ',') &&
            number_parse_start(cell, length, DECIMAL_COMMA, value)) ||
           number_parse_start(cell, length, DECIMAL_POINT, value);
}

/* The likes of 01/05/2020 need the other lines to settle whether the day comes first. */
static bool read_date(const Outside *outside, int row, int role, int *day, Error *error)
{
    const Table *table = &outside->table;
    const int column = outside->column[role];
    if (dates_read(table, column, &row, 1, day, error))
        return true;
    if (!date_is_readable(table_cell(table, row, column)))
        return false;
    Place *places = NEW(Place, table->n_rows);
    int *days = NEW(int, table->n_rows);
    int count = 0, own = 0;
    for (int k = 1; k < table->n_rows; k++) {
        own = k == row ? count : own;
        if (!number_is_missing(table_cell(table, k, column)))
            places[count++] = table_place(table, k, column);
    }
    const bool ok = dates_read_vintages(table, places, count, days, error);
    *day = days[own];
    free(places);
    free(days);
    return ok;
}

static bool is_one_of(const char *cell, Names words)
{
    for (int k = 0; k < words.count; k++)
        if (strcasecmp(cell, words.items[k]) == 0)
            return true;
    return false;
}

/* Without its sign, which a spreadsheet drops, 30% might as well be a rate. */
static bool read_units(const Outside *outside, OutsideValue *given, Error *error)
{
    const char *units = field(outside, given->row, OUTSIDE_UNITS);
    const char *value = field(outside, given->row, OUTSIDE_VALUE);
    const bool is_level = is_one_of(units, NAMES("level", "levels"));
    given->is_growth = strcasecmp(units, "growth") == 0;
    if (given->is_growth)
        return true;
    if (is_one_of(units, NAMES("percent", "per cent", "%"))) {
        given->step = STEP_PER_CENT;
    } else if (number_is_percentage(value)) {
        given->step = STEP_PER_CENT;
        if (strchr(DIGITS ".,", *value) || !(is_level || number_is_missing(units)))
            return refuse(outside, given->row, OUTSIDE_VALUE,
                          "for a step from the last level write it as +30% without units, or with "
                          "the units percent; otherwise leave out the %",
                          error);
    } else if (strcasecmp(units, "change") == 0) {
        given->step = STEP_AMOUNT;
    }
    given->in_levels = is_level || given->step;
    return given->in_levels || number_is_missing(units) || !strcasecmp(units, "transformed") ||
           refuse(outside, given->row, OUTSIDE_UNITS,
                  "write transformed, level, growth, percent or change", error);
}

static bool read_value(const Outside *outside, int row, OutsideValue *given, Error *error)
{
    *given = (OutsideValue){.row = row, .series = field(outside, row, OUTSIDE_SERIES)};
    if (!check_width(&outside->table, row, error) ||
        !read_date(outside, row, OUTSIDE_DATE, &given->day, error) ||
        !read_units(outside, given, error))
        return false;
    const bool per_cent = given->is_growth || given->step == STEP_PER_CENT;
    if (!read_number(outside, row, OUTSIDE_VALUE, per_cent, &given->value) || isnan(given->value))
        return refuse(outside, row, OUTSIDE_VALUE, "give a number", error);
    if (!read_number(outside, row, OUTSIDE_SD, per_cent, &given->sd) || given->sd < 0)
        return refuse(outside, row, OUTSIDE_SD, "give a positive number, or none if exact", error);
    if (isnan(given->sd))
        given->sd = 0;
    return true;
}

static bool names_a_day(const char *cell)
{
    Date date;
    return (date_parse(cell, MONTH_FIRST, &date) || date_parse(cell, DAY_FIRST, &date)) &&
           strpbrk(date.form, "dS");
}

static bool read_vintage(const Outside *outside, OutsideValue *given, Vintage panel, Error *error)
{
    const char *cell = field(outside, given->row, OUTSIDE_VINTAGE);
    if (number_is_missing(cell))
        return true;
    int day;
    if (!read_date(outside, given->row, OUTSIDE_VINTAGE, &day, error))
        return false;
    given->vintage =
        names_a_day(cell) ? vintage_of_day(day) : vintage_of_month(calendar_month_of(day));
    return panel.month || refuse(outside, given->row, OUTSIDE_VINTAGE,
                                 "the panel records none, so leave this empty", error);
}

static bool applies(Vintage line, Vintage panel)
{
    const int day = vintage_day(panel), month_length = vintage_day(vintage_of_month(panel.month)) -
                                                       calendar_first_day(panel.month) + 1;
    return !line.month || (vintage_day(line) <= day && vintage_day(line) > day - month_length);
}

static bool hides(const OutsideValue *newer, const OutsideValue *older)
{
    return newer->day == older->day && older->vintage.month &&
           vintage_compare(newer->vintage, older->vintage) > 0 &&
           series_names_match(newer->series, older->series);
}

static void drop_hidden(Outside *outside)
{
    OutsideValue *kept = NEW(OutsideValue, outside->count);
    int count = 0;
    for (int k = 0; k < outside->count; k++) {
        bool hidden = false;
        for (int other = 0; !hidden && other < outside->count; other++)
            hidden = hides(&outside->values[other], &outside->values[k]);
        if (!hidden)
            kept[count++] = outside->values[k];
    }
    free(outside->values);
    outside->values = kept;
    outside->count = count;
}

bool outside_read(Outside *outside, const char *path, Vintage vintage, Names *notes, Error *error)
{
    *outside = (Outside){0};
    if (!table_read(&outside->table, path, error))
        return false;
    headings_drop_margins(&outside->table);
    bool ok = find_columns(outside, notes, error);
    outside->values = NEW(OutsideValue, outside->table.n_rows);
    for (int row = 1; ok && row < outside->table.n_rows; row++) {
        OutsideValue *given = &outside->values[outside->count];
        ok = read_value(outside, row, given, error) && read_vintage(outside, given, vintage, error);
        outside->count += ok && applies(given->vintage, vintage);
    }
    if (vintage.day_of_month)
        drop_hidden(outside);
    return ok;
}

void outside_free(Outside *outside)
{
    table_free(&outside->table);
    free(outside->values);
    *outside = (Outside){0};
}
