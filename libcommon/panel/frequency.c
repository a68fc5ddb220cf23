#include "panel/frequency.h"

#include "base/memory.h"
#include "panel/calendar.h"

#include <math.h>
#include <stdio.h>

enum { FIRST_SUNDAY = -4, DAYS_A_WEEK = 7 };

static const struct {
    int frequency;
    const char *period;
    int fewest_days, most_days; /* between neighbouring rows */
} FREQUENCIES[] = {
    {MONTHLY, "month", 20, 40},
    {QUARTERLY, "quarter", 80, 100},
    {WEEKLY, "week", 5, 9},
    {DAILY, "day", 1, 4},
};

int period_of(int frequency, int day)
{
    if (frequency == DAILY)
        return day;
    if (frequency == WEEKLY)
        return (int)floor((day - FIRST_SUNDAY) / (double)DAYS_A_WEEK);
    return calendar_month_of(day) / (MONTHLY / frequency);
}

int period_last_day(int frequency, int period)
{
    if (frequency == DAILY)
        return period;
    if (frequency == WEEKLY)
        return FIRST_SUNDAY + DAYS_A_WEEK * (period + 1) - 1;
    return calendar_first_day((period + 1) * (MONTHLY / frequency)) - 1;
}

DateText period_text_of_day(int frequency, int day)
{
    DateText date = frequency == WEEKLY ? calendar_day_text(day) : calendar_month_text(day);
    const int month = calendar_month_of(day);
    if (frequency == QUARTERLY)
        (void)snprintf(date.text, sizeof date.text, "%dQ%d", month / 12, month % 12 / 3 + 1);
    else if (frequency < QUARTERLY)
        (void)snprintf(date.text, sizeof date.text, "%d", month / 12);
    return date;
}

static bool is_weekend(int day)
{
    return period_of(WEEKLY, day - 1) != period_of(WEEKLY, day + 1);
}

static int neighbouring_date(int frequency, int day, int direction)
{
    if (frequency == WEEKLY)
        return day + direction * DAYS_A_WEEK;
    if (frequency != DAILY)
        return period_last_day(frequency, period_of(frequency, day) + direction);
    do
        day += direction;
    while (is_weekend(day));
    return day;
}

int period_next_date(int frequency, int day)
{
    return neighbouring_date(frequency, day, 1);
}

int period_previous_date(int frequency, int day)
{
    return neighbouring_date(frequency, day, -1);
}

/* A position in FREQUENCIES. A tie goes to the earlier entry. */
static size_t commonest_step(const Sheet *sheet)
{
    int votes[COUNT_OF(FREQUENCIES)] = {0};
    for (int row = 1; row < sheet->n_rows; row++) {
        const int days = sheet->day[row] - sheet->day[row - 1];
        for (size_t k = 0; k < COUNT_OF(FREQUENCIES); k++)
            votes[k] += days >= FREQUENCIES[k].fewest_days && days <= FREQUENCIES[k].most_days;
    }
    size_t best = 0;
    for (size_t k = 1; k < COUNT_OF(FREQUENCIES); k++)
        if (votes[k] > votes[best])
            best = k;
    return best;
}

int frequency_of_rows(const Sheet *sheet)
{
    return FREQUENCIES[commonest_step(sheet)].frequency;
}

/* Whether the rows are in order, and most follow each other by one period. */
static bool can_be_filled(const Sheet *sheet, int frequency)
{
    int single_steps = 0;
    for (int row = 1; row < sheet->n_rows; row++) {
        const int step =
            period_of(frequency, sheet->day[row]) - period_of(frequency, sheet->day[row - 1]);
        if (step < 1)
            return false;
        single_steps += step == 1;
    }
    return frequency != DAILY && 2 * single_steps >= sheet->n_rows;
}

bool frequency_fill_rows(Sheet *sheet, Error *error)
{
    const int f = frequency_of_rows(sheet), first = period_of(f, sheet->day[0]),
              n = sheet->n_series;
    if (!can_be_filled(sheet, f))
        return true;
    const int n_rows = period_of(f, sheet->day[sheet->n_rows - 1]) - first + 1;
    if (!panel_check_size(n_rows, n, error))
        return FAIL_IN(error, "%s", sheet->name);
    sheet->day = memory_resize(sheet->day, (size_t)n_rows, sizeof(int));
    sheet->date = memory_resize(sheet->date, (size_t)n_rows, sizeof(Place));
    sheet->value = memory_resize(sheet->value, (size_t)n_rows * n, sizeof(double));
    sheet->place = memory_resize(sheet->place, (size_t)n_rows * n, sizeof(Place));
    /* From the end, so that no row is overwritten before it has moved. */
    for (int to = n_rows - 1, from = sheet->n_rows - 1; to > from; to--) {
        const bool present = period_of(f, sheet->day[from]) == first + to;
        sheet->day[to] = present ? sheet->day[from] : period_last_day(f, first + to);
        sheet->date[to] = sheet->date[from];
        for (int i = 0; i < n; i++) {
            sheet->value[to * n + i] = present ? sheet_value(sheet, from, i) : NAN;
            sheet->place[to * n + i] = present ? sheet->place[from * n + i] : (Place){0};
        }
        from -= present;
    }
    sheet->n_rows = n_rows;
    return true;
}

bool frequency_of_sheet(const Sheet *sheet, int *frequency, Error *error)
{
    const size_t kind = commonest_step(sheet);
    const int f = *frequency = FREQUENCIES[kind].frequency;
    DateText (*const text)(int) = f >= WEEKLY ? calendar_day_text : calendar_month_text;
    for (int row = 1; row < sheet->n_rows; row++) {
        const int day = sheet->day[row], before = sheet->day[row - 1];
        const int step = period_of(f, day) - period_of(f, before);
        if (step == 1 || (f == DAILY && step > 0))
            continue;
        if (step == 0)
            error_set(error, "%s repeats line %d; remove one of them", text(day).text,
                      sheet->date[row - 1].line);
        else
            error_set(error, "%s follows %s; give every %s a row, in order, even if it is empty%s",
                      text(day).text, text(before).text, FREQUENCIES[kind].period,
                      can_be_filled(sheet, f) ? ", or give --fill-rows" : "");
        place_locate(sheet->date[row], sheet->name, error);
        return false;
    }
    return true;
}
