#include "panel/csv/dates.h"

#include "base/memory.h"
#include "panel/calendar.h"
#include "panel/frequency.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* A file with two-digit years ends in 1950 to 2049. */
enum { LATEST_SHORT_YEAR = 2049 };

enum {
    EARLIEST_MIDNIGHT = 10 * 60, /* in minutes of UTC */
    SUNDAY_TO_THURSDAY = 0x1F,   /* a bit for each day */
    DAYS_TO_1904 = 1462,         /* from the start of the usual serial numbers */
};

static void follow_century(Date *date, const Date *neighbour)
{
    const int year = date->year + 100 * (int)lround((neighbour->year - date->year) / 100.0);
    if (date->short_year && calendar_is_date(year, 1, 1))
        date->year = year;
}

/* Each short year takes the century nearest its neighbour's, from a full year if there is one. */
static void settle_centuries(Date *dates, int count)
{
    int known = 0;
    while (known < count - 1 && dates[known].short_year)
        known++;
    for (int i = known + 1; i < count; i++)
        follow_century(&dates[i], &dates[i - 1]);
    for (int i = known - 1; i >= 0; i--)
        follow_century(&dates[i], &dates[i + 1]);
    if (!dates[known].short_year)
        return;
    const int newest =
        dates[0].year > dates[count - 1].year ? dates[0].year : dates[count - 1].year;
    const int shift = 100 * (int)floor((LATEST_SHORT_YEAR - newest) / 100.0);
    for (int i = 0; i < count; i++)
        if (calendar_is_date(dates[i].year + shift, 1, 1))
            dates[i].year += shift;
}

bool dates_count_quarters(const Date *dates, int count)
{
    bool has_fourth = false, years_differ = false;
    for (int i = 0; i < count; i++) {
        if (!date_may_count_quarters(&dates[i]))
            return false;
        has_fourth = has_fourth || dates[i].month == 4;
        years_differ = years_differ || dates[i].year != dates[0].year;
    }
    return has_fourth && years_differ;
}

static int day_of(const Date *date)
{
    return calendar_day(date->year, date->month, date->day);
}

/*
 * Whether the times are local midnight east of Greenwich, written in UTC, and so a day early. It
 * shows if all are on a month's last day, or if the days of the week run from Sunday to Thursday.
 */
static bool are_a_day_early(const Date *dates, int count)
{
    bool in_utc = true, has_summer_time = false, end_months = true;
    int weekdays = 0;
    for (const Date *date = dates; date < dates + count; date++) {
        if (date->minutes < EARLIEST_MIDNIGHT || date->minutes % 15 != 0)
            return false;
        in_utc = in_utc && date->in_utc;
        has_summer_time = has_summer_time || abs(date->minutes - dates->minutes) == 60;
        end_months = end_months && !calendar_is_date(date->year, date->month, date->day + 1);
        weekdays |=
            1 << (day_of(date) - period_last_day(WEEKLY, period_of(WEEKLY, day_of(date)) - 1) - 1);
    }
    return (in_utc || has_summer_time) && (end_months || weekdays == SUNDAY_TO_THURSDAY);
}

/* Cells that hold dates. If they are unordered, they may also repeat or be years. */
typedef struct {
    const Table *table;
    const Place *places;
    int count;
    bool unordered;
    bool vintages; /* so that 2020-04 is always April */
} Cells;

/* The cells in one order of day and month. */
typedef struct {
    int *days;
    int first_unread;  /* or -1 */
    int regular_steps; /* of a week to a quarter: the wrong order gives steps of days and years */
} Parse;

static bool read_cell(const Cells *cells, int i, Order order, Date *date)
{
    const char *cell = table_at(cells->table, cells->places[i]);
    if (!cells->unordered || !date_is_year(cell))
        return date_parse(cell, order, date);
    *date = (Date){.year = (int)strtol(cell, NULL, 10), .month = 1, .day = 1, .form = "Y"};
    return true;
}

/* 20151 is a day of 1955 to a spreadsheet, but serial numbers would not all end in 1 to 4. */
static void settle_five_digits(const Cells *cells, Date *dates, int count)
{
    bool quarters = true;
    for (int i = 0; i < count; i++) {
        const long number = strtol(table_at(cells->table, cells->places[i]), NULL, 10);
        if (*dates[i].form == 'S')
            quarters = quarters && number / 10 >= 1900 && number / 10 <= 2099 && number % 10 >= 1 &&
                       number % 10 <= 4;
    }
    for (int i = 0; i < count; i++) {
        const int number = (int)strtol(table_at(cells->table, cells->places[i]), NULL, 10);
        if (*dates[i].form == 'S' && quarters)
            dates[i] =
                (Date){.year = number / 10, .month = 3 * (number % 10), .day = 1, .form = "Yq"};
        else if (*dates[i].form == 'S' && cells->table->from_1904)
            dates[i].day += DAYS_TO_1904;
    }
}

static int ascending(const void *a, const void *b)
{
    return *(const int *)a - *(const int *)b;
}

static int count_regular_steps(const int *days, int count, bool unordered)
{
    int *ordered = memcpy(NEW(int, count), days, (size_t)count * sizeof *days), regular = 0;
    if (unordered)
        qsort(ordered, (size_t)count, sizeof *ordered, ascending);
    for (int i = 1; i < count; i++)
        regular += abs(ordered[i] - ordered[i - 1]) >= 7 && abs(ordered[i] - ordered[i - 1]) <= 92;
    free(ordered);
    return regular;
}

static Parse read_cells(const Cells *cells, Order order)
{
    Parse parse = {.days = NEW(int, cells->count), .first_unread = -1};
    Date *dates = NEW(Date, cells->count);
    for (int i = 0; i < cells->count && parse.first_unread < 0; i++)
        if (!read_cell(cells, i, order, &dates[i]))
            parse.first_unread = i;
    const int n_read = parse.first_unread < 0 ? cells->count : parse.first_unread;
    if (n_read > 0 && !cells->unordered)
        settle_centuries(dates, n_read);
    settle_five_digits(cells, dates, n_read);
    const int months = !cells->vintages && dates_count_quarters(dates, n_read) ? 3 : 1;
    const int days_early = are_a_day_early(dates, n_read);
    for (int i = 0; i < n_read; i++) {
        const bool too_late =
            cells->unordered && dates[i].short_year && dates[i].year > LATEST_SHORT_YEAR;
        parse.days[i] = calendar_day(dates[i].year - (too_late ? 100 : 0), months * dates[i].month,
                                     dates[i].day + days_early);
    }
    parse.regular_steps = count_regular_steps(parse.days, n_read, cells->unordered);
    free(dates);
    return parse;
}

static bool refuse(const Cells *cells, int i, const char *problem, Error *error)
{
    const Place place = cells->places[i];
    return FAIL_AT(cells->table, place.row, place.column, error, "\"%.40s\" %s",
                   table_at(cells->table, place), problem);
}

static bool check_parse(const Cells *cells, const Parse *best, const Parse *other, Error *error)
{
    if (best->first_unread >= 0)
        return refuse(cells, best->first_unread,
                      "is not a date like the others; write it as YYYY-MM-DD", error);
    if (other->first_unread >= 0 || other->regular_steps < best->regular_steps)
        return true;
    for (int i = 0; i < cells->count; i++)
        if (best->days[i] != other->days[i])
            return refuse(cells, i,
                          "may have the day or the month first; write dates as YYYY-MM-DD", error);
    return true;
}

static bool read_all(const Cells *cells, int *days, Error *error)
{
    const Parse by_month = read_cells(cells, MONTH_FIRST), by_day = read_cells(cells, DAY_FIRST);
    const bool one_fails = (by_month.first_unread < 0) != (by_day.first_unread < 0);
    const bool day_first =
        by_day.regular_steps == by_month.regular_steps || (cells->unordered && one_fails)
            ? by_month.first_unread >= 0 && by_day.first_unread < 0
            : by_day.regular_steps > by_month.regular_steps;
    const Parse *best = day_first ? &by_day : &by_month, *other = day_first ? &by_month : &by_day;
    const bool ok = check_parse(cells, best, other, error);
    memcpy(days, best->days, (size_t)cells->count * sizeof *days);
    free(by_month.days);
    free(by_day.days);
    return ok;
}

bool dates_read(const Table *table, int column, const int *rows, int count, int *days, Error *error)
{
    Place *places = NEW(Place, count);
    for (int i = 0; i < count; i++)
        places[i] = table_place(table, rows[i], column);
    const bool ok = read_all(&(Cells){table, places, count, false, false}, days, error);
    free(places);
    return ok;
}

bool dates_read_unordered(const Table *table, const Place *places, int count, int *days,
                          Error *error)
{
    return read_all(&(Cells){table, places, count, true, false}, days, error);
}

bool dates_read_vintages(const Table *table, const Place *places, int count, int *days,
                         Error *error)
{
    return read_all(&(Cells){table, places, count, true, true}, days, error);
}
