#include "panel/publication.h"

#include "base/memory.h"
#include "panel/calendar.h"
#include "panel/dating.h"
#include "panel/delays.h"
#include "panel/notes.h"
#include "panel/sample.h"
#include "panel/series.h"

#include <math.h>
#include <stdlib.h>

/* A series that is further behind its file has been discontinued. */
enum { LONGEST_WAIT = 366 };

enum { DAYS_A_WEEK = 7, MONTHS_A_QUARTER = MONTHLY / QUARTERLY, SHORTEST_QUARTER = 90 };

static int end_of_row(const Sheet *sheet, int row, int frequency)
{
    return period_last_day(frequency, period_of(frequency, sheet->day[row]));
}

int publication_day(const Publication *publication, const Sheet *sheet, int row)
{
    return delay_release(publication->delay, end_of_row(sheet, row, publication->frequency));
}

/* Of the freshest series in a file that has no date. */
static Delay shortest_delay(int frequency)
{
    if (frequency < WEEKLY)
        return delay_usual(frequency);
    return (Delay){DELAY_DAYS, frequency == WEEKLY ? DAYS_A_WEEK : 1};
}

/* When the file was current: by its name, or else as soon as its last row is likely to be out. */
static Vintage date_of_file(const TransformInput *input)
{
    const Vintage named = dating_by_name(input->sheet);
    if (named.month)
        return named;
    const int end = end_of_row(input->sheet, sheet_last_filled_row(input->sheet), input->frequency);
    const Delay delay = shortest_delay(input->frequency);
    const Vintage date = vintage_of_day(delay_release(delay, end));
    return delay.unit == DELAY_MONTHS ? vintage_of_month(date.month) : date;
}

/*
 * The wait from the series' last period to the file's date is the longest delay that fits. For
 * quarters that may be three months too long, so of those that fit, take the nearest to the usual.
 */
static Delay delay_at_edge(const Publication *series, const Sheet *sheet, Vintage date)
{
    const int row = sheet_last_row(sheet, series->column);
    const int end = end_of_row(sheet, row < 0 ? 0 : row, series->frequency);
    const Delay usual = shortest_delay(series->frequency);
    Delay delay = {DELAY_DAYS, vintage_day(date) - end};
    if (row < 0 || delay.count > LONGEST_WAIT)
        return usual;
    int likeliest = delay_release(usual, end) - end, leeway = SHORTEST_QUARTER - 1;
    if (!date.day_of_month && usual.unit == DELAY_MONTHS) {
        delay = (Delay){DELAY_MONTHS, date.month - calendar_month_of(end)};
        likeliest = usual.count;
        leeway = MONTHS_A_QUARTER - 1;
    }
    if (series->frequency == QUARTERLY)
        delay.count = (int)fmin(delay.count, fmax(likeliest, delay.count - leeway));
    return delay;
}

/* What the notes have to say. */
typedef struct {
    Names read_off, unended;
} Remarks;

static void settle_delay(Publication *series, const Entry *entry, Delay given, Vintage date,
                         Remarks *remarks)
{
    const Delay stated = entry->recipe.delay.unit ? entry->recipe.delay : given;
    const Delay delay = stated.unit ? stated : delay_at_edge(series, entry->input->sheet, date);
    if (!stated.unit)
        notes_add(&remarks->read_off, "%s=%d%c", entry_name(entry), delay.count,
                  delay.unit == DELAY_DAYS ? 'd' : 'm');
    if (delay.unit == DELAY_MONTHS && delay.count <= 0)
        names_add(&remarks->unended, entry_name(entry));
    series->delay = delay;
}

static void list_publications(Publications *publications, const Sources *sources,
                              const SeriesList *list, const Names *names, const Delay *given,
                              Names *notes)
{
    Remarks remarks = {0};
    Vintage *dates = NEW(Vintage, sources->count);
    for (int k = 0; k < sources->count; k++)
        dates[k] = date_of_file(&sources->inputs[k]);
    *publications = (Publications){.items = NEW(Publication, list->count + list->n_feeders)};
    for (int k = 0; k < list->count + list->n_feeders; k++) {
        const Entry *entry = k < list->count ? &list->entries[k] : &list->feeders[k - list->count];
        if (entry->derived)
            continue;
        Publication *series = &publications->items[publications->count++];
        *series = (Publication){.source = (int)(entry->input - sources->inputs),
                                .column = entry->column,
                                .frequency = entry->frequencies.published};
        if (entry->input->is_later)
            settle_delay(series, entry, given[series_find(names, entry_name(entry))],
                         dates[series->source], &remarks);
    }
    notes_list(notes, "publication delays are read off the end of the data", &remarks.read_off,
               "give others with --delays");
    notes_list(notes, "taken to be published by the last day of their own period", &remarks.unended,
               "if they come out later, give longer --delays");
    free(dates);
}

bool publications_find(Publications *publications, const Sources *sources, const Names *delays,
                       const TransformSettings *settings, Names *notes, Error *error)
{
    *publications = (Publications){0};
    Names names = {0};
    for (int k = 0; k < sources->count; k++)
        names_extend(&names, &sources->items[k].sheet->series);
    Delay *given = NEW(Delay, names.count);
    SeriesList list;
    const int calendar = sample_calendar(sources->inputs, sources->count, settings->peers);
    const bool ok = series_list_choose(&list, sources->inputs, sources->count, calendar, settings,
                                       NULL, error) &&
                    delays_read(delays, &names, given, error);
    if (ok)
        list_publications(publications, sources, &list, &names, given, notes);
    series_list_free(&list);
    free(given);
    names_free(&names);
    return ok;
}

/* Series that the panel does not take are emptied, so that they cannot lengthen the sample. */
static void cut_sheet(Sheet *sheet, const Publications *publications, int source, int day)
{
    int *n_known = NEW(int, sheet->n_series);
    for (int k = 0; k < publications->count; k++) {
        const Publication *series = &publications->items[k];
        if (series->source != source)
            continue;
        int rows = sheet->n_rows;
        while (rows > 0 && publication_day(series, sheet, rows - 1) > day)
            rows--;
        n_known[series->column] = rows;
    }
    for (int i = 0; i < sheet->n_series; i++)
        for (int row = n_known[i]; row < sheet->n_rows; row++)
            sheet->value[row * sheet->n_series + i] = NAN;
    sheet->n_rows = sheet_last_filled_row(sheet) + 1;
    free(n_known);
}

void publications_cut(const Publications *publications, Sources *sources)
{
    for (int k = 0; k < sources->count; k++) {
        if (sources->inputs[k].is_later)
            cut_sheet(sources->items[k].sheet, publications, k, vintage_day(sources->vintage));
        sources->inputs[k].is_later = false;
    }
    for (int k = 0; k < publications->count; k++)
        sources->pseudo_real_time |= publications->items[k].delay.unit != DELAY_NONE;
}
