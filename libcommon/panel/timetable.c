#include "panel/timetable.h"

#include "base/memory.h"
#include "panel/calendar.h"
#include "panel/publication.h"

#include <math.h>
#include <stdlib.h>

/* Whether anything is published, for each day of the span. */
typedef struct {
    int first, last;
    bool *is_marked;
} Days;

static void mark(const Days *days, int day)
{
    if (day >= days->first && day <= days->last)
        days->is_marked[day - days->first] = true;
}

static void mark_series(const Days *days, const Publication *series, const Source *source)
{
    const Releases *releases = &source->releases;
    for (int k = 0; k < releases->count; k++)
        if (releases->items[k].series == series->column)
            mark(days, releases->items[k].day);
    for (int row = 0; series->delay.unit && row < source->sheet->n_rows; row++)
        if (!isnan(sheet_value(source->sheet, row, series->column)))
            mark(days, publication_day(series, source->sheet, row));
}

static void fill(Timetable *timetable, const Publications *publications, const Sources *sources,
                 TimetableSpan span)
{
    Days days = {.first = CALENDAR_FIRST_DAY,
                 .last = span.to.month ? vintage_day(span.to) : CALENDAR_LAST_DAY};
    if (span.from.month)
        days.first =
            span.from.day_of_month ? vintage_day(span.from) : calendar_first_day(span.from.month);
    const int length = (int)fmax(days.last - days.first + 1, 0);
    days.is_marked = NEW(bool, length);
    for (int k = 0; k < publications->count; k++) {
        const Publication *series = &publications->items[k];
        mark_series(&days, series, &sources->items[series->source]);
        timetable->pseudo_real_time |= series->delay.unit != DELAY_NONE;
    }
    int count = 0;
    for (int k = 0; k < length; k++)
        count += days.is_marked[k];
    timetable->days = NEW(int, count);
    for (int k = 0; k < length; k++)
        if (days.is_marked[k])
            timetable->days[timetable->count++] = days.first + k;
    free(days.is_marked);
}

bool timetable_find(Timetable *timetable, const char *path, const SourceSettings *reading,
                    const TransformSettings *settings, TimetableSpan span, Names *notes,
                    Error *error)
{
    *timetable = (Timetable){0};
    SourceSettings whole = *reading;
    whole.as_of = true;
    whole.vintage = span.dated ? (Vintage){0} : span.to;
    Sources sources;
    Publications publications = {0};
    bool ok = sources_read_whole(&sources, path, &whole, settings, NULL, error);
    /* A lone file is later than the backtest's start, even if its name is no later than the end. */
    for (int k = 0; ok && k < sources.count; k++) {
        const Source *source = &sources.items[k];
        const bool is_dated = source->is_by_vintage || (span.dated && source->in_first_file);
        sources.inputs[k].is_later = !is_dated && !source->releases.count;
    }
    ok = ok && publications_find(&publications, &sources, &reading->delays, settings, notes, error);
    if (ok)
        fill(timetable, &publications, &sources, span);
    free(publications.items);
    sources_free(&sources);
    return ok;
}

void timetable_free(Timetable *timetable)
{
    free(timetable->days);
    *timetable = (Timetable){0};
}
