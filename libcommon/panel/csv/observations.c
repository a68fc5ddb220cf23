#include "panel/csv/observations.h"

#include "base/memory.h"
#include "panel/calendar.h"
#include "panel/frequency.h"
#include "panel/notes.h"

#include <limits.h>
#include <stdlib.h>

int observations_series(Observations *all, const char *name, Labels labels)
{
    const int position = numbering_of(&all->positions, memory_format("%s", name));
    if (position < all->series.count)
        return position;
    names_add(&all->series, name);
    all->labels = memory_resize(all->labels, (size_t)position + 1, sizeof labels);
    all->labels[position] = labels;
    return position;
}

void observations_add(Observations *all, Observation observation)
{
    if (all->count == all->capacity) {
        all->capacity = 2 * all->capacity + 256;
        all->items = memory_resize(all->items, (size_t)all->capacity, sizeof observation);
    }
    all->items[all->count++] = observation;
}

static bool has_value(const Observations *all, const Observation *o)
{
    const char *cell = table_at(all->table, o->value);
    return !number_is_missing(cell) && !(all->has_flags && *cell == ':');
}

/* Returns how many values were passed over. */
static int keep_finest(Observations *all)
{
    Grain *finest = NEW(Grain, all->series.count);
    for (const Observation *o = all->items; o < all->items + all->count; o++)
        if (o->grain > finest[o->series] && has_value(all, o))
            finest[o->series] = o->grain;
    int kept = 0, passed_over = 0;
    for (const Observation *o = all->items; o < all->items + all->count; o++)
        if (o->grain == finest[o->series] && o->grain != GRAIN_YEAR)
            all->items[kept++] = *o;
        else
            passed_over += has_value(all, o);
    all->count = kept;
    free(finest);
    return passed_over;
}

static int by_series_and_day(const void *a, const void *b)
{
    const Observation *x = a, *y = b;
    if (x->series != y->series)
        return x->series - y->series;
    return x->day != y->day ? x->day - y->day : x->value.line - y->value.line;
}

void observations_find_quarters(Observations *all)
{
    qsort(all->items, (size_t)all->count, sizeof *all->items, by_series_and_day);
    Date *dates = NEW(Date, all->count);
    Names quarterly = {0};
    for (Observation *first = all->items, *end = first; first < all->items + all->count;
         first = end) {
        bool as_months = true;
        for (; end < all->items + all->count && end->series == first->series; end++) {
            Date *date = &dates[end - first];
            as_months = as_months &&
                        date_parse(table_at(all->table, end->date), MONTH_FIRST, date) &&
                        calendar_month_of(end->day) % 12 + 1 == date->month;
        }
        if (!as_months || !dates_count_quarters(dates, (int)(end - first)))
            continue;
        for (Observation *o = first; o < end; o++)
            o->day = calendar_day(dates[o - first].year, 3 * dates[o - first].month, 1);
        names_add(&quarterly, all->series.items[first->series]);
    }
    free(dates);
    notes_list(&all->notes, "taken as quarterly, with periods numbered 1 to 4 in every year",
               &quarterly, "for January to April, write the dates as YYYY-MM-DD");
}

/* The lowest frequency at which no two of first .. end - 1, in order, share a period. */
static int frequency_needed(const Observation *first, const Observation *end)
{
    static const int frequencies[] = {QUARTERLY, MONTHLY, WEEKLY, DAILY};
    size_t k = 0;
    for (const Observation *o = first + 1; o < end; o++)
        while (frequencies[k] != DAILY &&
               period_of(frequencies[k], o->day) == period_of(frequencies[k], o[-1].day))
            k++;
    return frequencies[k];
}

/* A month's value moves to its first day, whose week is sure to end within it. */
static int settle_frequency(Observations *all)
{
    int finest = QUARTERLY;
    for (Observation *first = all->items, *end = first; first < all->items + all->count;
         first = end) {
        while (end < all->items + all->count && end->series == first->series)
            end++;
        const int own = frequency_needed(first, end);
        finest = own > finest ? own : finest;
        for (Observation *o = first; own <= MONTHLY && end - first > 1 && o < end; o++)
            o->day = calendar_first_day(calendar_month_of(o->day));
    }
    return finest;
}

static bool check_repeats(const Observations *all, Error *error)
{
    for (const Observation *o = all->items + 1; o < all->items + all->count; o++)
        if (o->series == o[-1].series && o->day == o[-1].day)
            return FAIL_AT(all->table, o->value.row, o->value.column, error,
                           "%s has a second value for %s, after line %d; remove one, or add a "
                           "column that tells the series apart",
                           all->series.items[o->series], table_at(all->table, o->date),
                           o[-1].value.line);
    return true;
}

static void fill(Sheet *sheet, const Observations *all, int frequency, int first_period)
{
    sheet->has_flags = all->has_flags;
    sheet->has_releases = all->has_releases;
    for (int i = 0; i < sheet->n_series; i++)
        sheet_add_series(sheet, all->series.items[i], all->labels[i], all->table);
    /* A quarter is dated by the same month of it as the first series' first is. */
    const int months = MONTHLY / frequency;
    for (int t = 0; t < sheet->n_rows; t++)
        sheet->day[t] = frequency > MONTHLY
                            ? period_last_day(frequency, first_period + t)
                            : calendar_first_day((first_period + t) * months +
                                                 calendar_month_of(all->items->day) % months);
    for (const Observation *o = all->items; o < all->items + all->count; o++) {
        const int t = period_of(frequency, o->day) - first_period;
        sheet->place[t * sheet->n_series + o->series] = o->value;
        sheet->date[t] = o->date;
    }
}

Sheet *observations_sheet(Observations *all, Error *error)
{
    const char *file = all->table->name;
    const int passed_over = keep_finest(all);
    if (all->count == 0) {
        error_set(error, "%s: has no values for quarters, months or weeks; years are too coarse",
                  file);
        return NULL;
    }
    qsort(all->items, (size_t)all->count, sizeof *all->items, by_series_and_day);
    if (!check_repeats(all, error))
        return NULL;
    const int frequency = settle_frequency(all);
    int first_day = INT_MAX, last_day = INT_MIN;
    for (const Observation *o = all->items; o < all->items + all->count; o++) {
        first_day = o->day < first_day ? o->day : first_day;
        last_day = o->day > last_day ? o->day : last_day;
    }
    const int first = period_of(frequency, first_day), last = period_of(frequency, last_day);
    if (!panel_check_size(last - first + 1, all->series.count, error)) {
        error_prefix(error, "%s", file);
        return NULL;
    }
    Sheet *sheet = sheet_new(file, last - first + 1, all->series.count);
    fill(sheet, all, frequency, first);
    sheet_add_notes(sheet, &all->notes);
    if (passed_over)
        notes_add(&sheet->notes,
                  "%s: %d values are passed over: those for years, and for quarters where a series "
                  "has months",
                  file, passed_over);
    notes_list(&sheet->notes, "columns of numbers beside the values are passed over", &all->unread,
               "to read them all, head none as the value");
    return sheet;
}

void observations_free(Observations *all)
{
    names_free(&all->series);
    names_free(&all->unread);
    names_free(&all->notes);
    free(all->labels);
    numbering_free(&all->positions);
    free(all->items);
    *all = (Observations){0};
}
