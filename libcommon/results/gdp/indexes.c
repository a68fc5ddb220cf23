#include "results/gdp/indexes.h"

#include "base/memory.h"
#include "panel/csv/date.h"
#include "panel/csv/dates.h"
#include "panel/csv/numbers.h"
#include "panel/time_series.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { QUARTER = 13, LEAST_WEEKS = 3 };

/* Its collapse and rebound would decide any correlation. */
#define PANDEMIC "2020"

/* The weights are scaled to sum to 1, so that the index keeps its units. */
static double smoothed(const TimeSeries *weekly, int last)
{
    double total = 0;
    for (int s = 1; s < 2 * QUARTER; s++)
        total += (s <= QUARTER ? s : 2 * QUARTER - s) * time_series_level(weekly, last - s + 1);
    return total / (QUARTER * QUARTER);
}

/* The mean of each week's values. `days` has one for each row of the table from `first`. */
static bool average_weeks(const Table *table, int first, const int *days, TimeSeries *weekly,
                          Error *error)
{
    const int rows = table->n_rows - first;
    int earliest = days[0], latest = days[0];
    for (int k = 0; k < rows; k++) {
        earliest = days[k] < earliest ? days[k] : earliest;
        latest = days[k] > latest ? days[k] : latest;
    }
    weekly->first = period_of(WEEKLY, earliest);
    weekly->count = period_of(WEEKLY, latest) - weekly->first + 1;
    weekly->level = NEW(double, weekly->count);
    int *counts = NEW(int, weekly->count);
    bool ok = true;
    for (int k = 0; ok && k < rows; k++) {
        const char *cell = table_cell(table, first + k, 1);
        const int week = period_of(WEEKLY, days[k]) - weekly->first;
        double value;
        ok = number_parse(cell, DECIMAL_AUTO, &value) ||
             FAIL(error, "%s:%d: \"%s\" is not a number; write rows as 2020-04-11,-1.5",
                  table->name, table->rows[first + k].line, cell);
        if (ok && !isnan(value)) {
            weekly->level[week] += value;
            counts[week]++;
        }
    }
    for (int week = 0; week < weekly->count; week++)
        weekly->level[week] = counts[week] ? weekly->level[week] / counts[week] : NAN;
    free(counts);
    return ok;
}

/* A date and a value are in the first two columns, with or without a header. */
static bool read_weekly(const Table *table, TimeSeries *weekly, Error *error)
{
    const int first = table->n_rows > 0 && !date_is_readable(table_cell(table, 0, 0));
    const int rows = table->n_rows - first;
    if (rows <= 0)
        return FAIL(error, "%s: has no values; write rows as 2020-04-11,-1.5", table->name);
    Place *places = NEW(Place, rows);
    int *days = NEW(int, rows);
    for (int k = 0; k < rows; k++)
        places[k] = table_place(table, first + k, 0);
    const bool ok = dates_read_unordered(table, places, rows, days, error) &&
                    average_weeks(table, first, days, weekly, error);
    free(days);
    free(places);
    return ok;
}

/* `values` has one for each row of the path. */
static bool read_index(const Table *path, const char *file, double *values, Error *error)
{
    Table table;
    TimeSeries weekly = {.frequency = WEEKLY};
    const bool ok = table_read(&table, file, error) && read_weekly(&table, &weekly, error);
    for (int row = 1, day; ok && row < path->n_rows; row++)
        values[row] = date_read_year_first(table_cell(path, row, 0), &day)
                          ? smoothed(&weekly, period_of(WEEKLY, day))
                          : NAN;
    time_series_free(&weekly);
    table_free(&table);
    return ok;
}

static const char *gdp_in(const Table *path, int row)
{
    return table_cell(path, row, table_find_column(path, "mean"));
}

/* Over the weeks that have both, but for those of the year `without`, if that is not NULL. */
static double correlate(const Table *path, const double *values, const char *without, int *weeks)
{
    double n = 0, sx = 0, sy = 0, xx = 0, yy = 0, xy = 0;
    for (int row = 1; row < path->n_rows; row++) {
        const double x = strtod(gdp_in(path, row), NULL), y = values[row];
        if (isnan(y) ||
            (without && strncmp(table_cell(path, row, 0), without, strlen(without)) == 0))
            continue;
        n++, sx += x, sy += y, xx += x * x, yy += y * y, xy += x * y;
    }
    *weeks = (int)n;
    const double spread = n < LEAST_WEEKS ? 0 : (xx - sx * sx / n) * (yy - sy * sy / n);
    return spread > 0 ? (xy - sx * sy / n) / sqrt(spread) : NAN;
}

static void print_name(const char *before, const char *file, FILE *stream)
{
    (void)fprintf(stream, "%s%.*s", before, (int)strcspn(basename(file), ".,\""), basename(file));
}

static void print_correlations(const Table *path, const Names *files, const double *values,
                               FILE *stream)
{
    (void)fputs("index,sample,weeks,correlation\n", stream);
    for (int i = 0; i < files->count; i++)
        for (int calm = 0, weeks; calm < 2; calm++) {
            const double found =
                correlate(path, values + i * path->n_rows, calm ? PANDEMIC : NULL, &weeks);
            print_name("", files->items[i], stream);
            (void)fprintf(stream, ",%s,%d,", calm ? "without " PANDEMIC : "all", weeks);
            if (!isnan(found))
                (void)fprintf(stream, "%.3f", found);
            (void)fputc('\n', stream);
        }
}

static void print_table(const Table *path, const Names *files, const double *values, FILE *stream)
{
    (void)fputs("date,gdp", stream);
    for (int i = 0; i < files->count; i++)
        print_name(",", files->items[i], stream);
    for (int row = 1; row < path->n_rows; row++) {
        (void)fprintf(stream, "\n%s,%s", table_cell(path, row, 0), gdp_in(path, row));
        for (int i = 0; i < files->count; i++) {
            (void)fputc(',', stream);
            if (!isnan(values[i * path->n_rows + row]))
                (void)fprintf(stream, "%.6g", values[i * path->n_rows + row]);
        }
    }
    (void)fputc('\n', stream);
}

bool gdp_indexes_print(const Table *path, const Names *files, bool correlations, FILE *stream,
                       Error *error)
{
    double *values = NEW(double, files->count * path->n_rows);
    bool ok = true;
    for (int i = 0; ok && i < files->count; i++) {
        double *index = values + i * path->n_rows;
        ok = read_index(path, files->items[i], index, error) &&
             (!isnan(correlate(path, index, NULL, &(int){0})) ||
              FAIL(error, "%s: too few weeks in common with GDP; give values that cover the sample",
                   files->items[i]));
    }
    if (ok)
        (correlations ? print_correlations : print_table)(path, files, values, stream);
    free(values);
    return ok;
}
