#include "panel/time_series.h"

#include "base/memory.h"

#include <math.h>
#include <stdlib.h>

enum { FEWEST_STEPS = 3 };

/* Of the rows first .. end - 1. */
static double combine(const Sheet *sheet, int column, int first, int end, bool skip_missing,
                      Aggregation aggregation)
{
    double sum = 0, last = NAN;
    int count = 0;
    for (int row = first; row < end; row++) {
        const double value = sheet_value(sheet, row, column);
        if (skip_missing && isnan(value))
            continue;
        last = value;
        sum += value;
        count++;
    }
    return aggregation == AGGREGATION_STOCK || count == 0 ? last : sum / count;
}

/* A row of weekly data counts as dated on its Saturday. */
static int period_of_date(int own, int frequency, int day)
{
    return period_of(frequency, own == frequency ? day : period_last_day(own, period_of(own, day)));
}

/* No period has two values, and most values follow each other by one period. */
static bool is_published(const Sheet *sheet, int column, int own, int frequency)
{
    int steps = 0, single_steps = 0, before = -1;
    for (int row = 0; row < sheet->n_rows; row++) {
        if (isnan(sheet_value(sheet, row, column)))
            continue;
        if (before >= 0) {
            const int step = period_of_date(own, frequency, sheet->day[row]) -
                             period_of_date(own, frequency, sheet->day[before]);
            if (step == 0)
                return false;
            steps++;
            single_steps += step == 1;
        }
        before = row;
    }
    return steps >= FEWEST_STEPS && 2 * single_steps > steps;
}

Frequencies time_series_frequencies(const Sheet *sheet, int column, int rows)
{
    if (rows > QUARTERLY && is_published(sheet, column, rows, QUARTERLY))
        return (Frequencies){rows, QUARTERLY};
    return (Frequencies){
        rows, rows > MONTHLY && is_published(sheet, column, rows, MONTHLY) ? MONTHLY : rows};
}

bool time_series_has_months(const Sheet *sheet, int rows)
{
    for (int column = 0; rows > MONTHLY && column < sheet->n_series; column++)
        if (time_series_frequencies(sheet, column, rows).published == MONTHLY)
            return true;
    return false;
}

TimeSeries time_series_new(const Sheet *sheet, int column, Frequencies frequencies, int frequency,
                           Aggregation aggregation)
{
    const int own = frequencies.rows;
    const bool sparse = own == DAILY || frequencies.published < own;
    const int first_day = sheet->day[0], last_day = sheet->day[sheet->n_rows - 1];
    const int first = period_of_date(own, frequency, first_day);
    const int last = period_of_date(own, frequency, last_day), count = last - first + 1;
    TimeSeries levels = {frequency, first, count, NEW(double, count), NEW(int, count)};
    for (int k = 0, row = 0; k < count; k++) {
        const int from = row;
        while (row < sheet->n_rows && period_of_date(own, frequency, sheet->day[row]) == first + k)
            row++;
        levels.level[k] = combine(sheet, column, from, row, sparse, aggregation);
        levels.row[k] = row - 1;
        while (levels.row[k] > from && isnan(sheet_value(sheet, levels.row[k], column)))
            levels.row[k]--;
    }
    if (frequency == frequencies.published)
        return levels;
    if (aggregation != AGGREGATION_STOCK &&
        period_of_date(own, frequency, period_previous_date(own, first_day)) == first)
        levels.level[0] = NAN;
    if (period_of_date(own, frequency, period_next_date(own, last_day)) == last)
        levels.level[count - 1] = NAN;
    return levels;
}

void time_series_free(TimeSeries *levels)
{
    free(levels->level);
    free(levels->row);
    *levels = (TimeSeries){0};
}

double time_series_level(const TimeSeries *levels, int period)
{
    const int k = period - levels->first;
    return k >= 0 && k < levels->count ? levels->level[k] : NAN;
}

int time_series_first_period(const TimeSeries *levels)
{
    int k = 0;
    while (k < levels->count && isnan(levels->level[k]))
        k++;
    return levels->first + k;
}

int time_series_last_period(const TimeSeries *levels)
{
    int k = levels->count - 1;
    while (k >= 0 && isnan(levels->level[k]))
        k--;
    return levels->first + k;
}

void time_series_cut(TimeSeries *levels, int day)
{
    const int first_unended = period_of(levels->frequency, day + 1);
    while (levels->count > 0 && levels->first + levels->count > first_unended)
        levels->count--;
}
