#include "panel/sample.h"

#include "base/memory.h"
#include "panel/calendar.h"
#include "panel/notes.h"

#include <limits.h>
#include <math.h>
#include <stdlib.h>

enum { THIN_YEARS = 10 };

int sample_calendar(const TransformInput *inputs, int count, bool peers)
{
    int calendar = 0;
    for (int k = 0; k < (peers ? count : 1) && calendar != MONTHLY; k++) {
        const int rows = inputs[k].frequency;
        const int own = peers && time_series_has_months(inputs[k].sheet, rows) ? MONTHLY : rows;
        if (own == MONTHLY || own > calendar)
            calendar = own == DAILY ? WEEKLY : own;
    }
    return calendar;
}

int sample_date(const Sample *sample, int period)
{
    if (sample->frequency == WEEKLY)
        return period_last_day(WEEKLY, period);
    return calendar_first_day(period * (MONTHLY / sample->frequency) + sample->offset);
}

static int month_of(const Sample *sample, int period)
{
    return calendar_month_of(sample_date(sample, period));
}

/* The periods that the file has rows for. */
static Sample span_of(const Sheet *sheet, int calendar)
{
    return (Sample){calendar, period_of(calendar, sheet->day[0]),
                    period_of(calendar, sheet->day[sheet->n_rows - 1]),
                    calendar == QUARTERLY ? calendar_month_of(sheet->day[0]) % 3 : 0};
}

/* The period of the calendar in which one of the series' ends. */
static int on_calendar(const Sample *sample, const TimeSeries *levels, int period)
{
    return period_of(sample->frequency, period_last_day(levels->frequency, period));
}

static void cover_all_series(Sample *sample, const SeriesList *list)
{
    for (const Entry *entry = list->entries; entry < list->entries + list->count; entry++) {
        const TimeSeries *levels = &entry->levels;
        const int first = time_series_first_period(levels), last = time_series_last_period(levels);
        if (first > last)
            continue;
        sample->first = (int)fmin(sample->first, on_calendar(sample, levels, first));
        sample->last = (int)fmax(sample->last, on_calendar(sample, levels, last));
    }
}

static int ascending(const void *a, const void *b)
{
    return *(const int *)a - *(const int *)b;
}

/* The first period, within the sample, by which that share of the series has begun; one at least.
 */
static int start_of_share(const Sample *sample, const SeriesList *list, double share)
{
    int *starts = NEW(int, list->count), count = 0;
    for (const Entry *entry = list->entries; entry < list->entries + list->count; entry++) {
        const int first = time_series_first_period(&entry->levels);
        if (first <= time_series_last_period(&entry->levels))
            starts[count++] = on_calendar(sample, &entry->levels, first);
    }
    qsort(starts, (size_t)count, sizeof *starts, ascending);
    const int start = count ? starts[(int)fmax(ceil(share * count), 1) - 1] : sample->first;
    free(starts);
    return start > sample->first ? start : sample->first;
}

static void choose_start(Sample *sample, const SeriesList *list, double coverage, Names *notes)
{
    const int earliest = start_of_share(sample, list, 0) + PANEL_LEAD;
    const int half = start_of_share(sample, list, 0.5) + PANEL_LEAD;
    const int covered = start_of_share(sample, list, coverage);
    /* A few empty rows are the user's choice of a start; years of them are padding. */
    if (coverage > 0 || covered - sample->first > sample->frequency)
        sample->first = covered;
    sample->first += PANEL_LEAD;
    if (sample->first > earliest)
        notes_add(notes,
                  "the sample starts in %s, once %g%% of the series have begun; --start %s "
                  "takes in the longest",
                  month_text(month_of(sample, sample->first)).text, 100 * coverage,
                  month_text(month_of(sample, earliest)).text);
    else if (half - sample->first >= THIN_YEARS * sample->frequency)
        notes_add(notes, "the sample starts in %s, long before most series; consider --start %s",
                  month_text(month_of(sample, sample->first)).text,
                  month_text(month_of(sample, half)).text);
}

bool sample_find(Sample *sample, const TransformInput *inputs, int count, const SeriesList *list,
                 const TransformSettings *settings, Names *notes, Error *error)
{
    const Sheet *sheet = inputs[0].sheet;
    *sample = span_of(sheet, sample_calendar(inputs, count, settings->peers));
    if (settings->peers) {
        sample->last = INT_MIN;
        cover_all_series(sample, list);
    }
    if (!settings->start)
        choose_start(sample, list, settings->coverage, notes);
    while (sample->first <= sample->last && month_of(sample, sample->first) < settings->start)
        sample->first++;
    while (settings->end && sample->last >= sample->first &&
           month_of(sample, sample->last) > settings->end)
        sample->last--;
    return sample->last > sample->first ||
           FAIL(error,
                "%s: runs from %s to %s, which leaves under two periods in the sample; "
                "widen --start and --end, or use a longer file",
                sheet->name, calendar_month_text(sheet->day[0]).text,
                calendar_month_text(sheet->day[sheet->n_rows - 1]).text);
}
