#include "panel/series_notes.h"

#include "panel/calendar.h"
#include "panel/copies.h"
#include "panel/notes.h"

#include <math.h>
#include <stdlib.h>

enum { FEWEST_FOR_A_TREND = 20, MONTHS_TO_HAVE_ENDED = 12 };

/* With time. A stationary series seldom comes near it, and a growing level is well above. */
static const double TRENDING_CORRELATION = 0.9;

static bool trends(const Panel *panel, int i)
{
    double n = 0, st = 0, sy = 0, stt = 0, syy = 0, sty = 0;
    for (int t = 0; t < panel->n_time; t++) {
        if (!panel_has_value(panel, t, i))
            continue;
        const double y =
            panel_is_aggregated(panel, i) ? *panel_published(panel, t, i) : *panel_y(panel, t, i);
        n++;
        st += t;
        sy += y;
        stt += (double)t * t;
        syy += y * y;
        sty += t * y;
    }
    return n >= FEWEST_FOR_A_TREND &&
           fabs(n * sty - st * sy) >
               TRENDING_CORRELATION * sqrt((n * stt - st * st) * (n * syy - sy * sy));
}

/* Unstandardised panels are for VARs, which may well be in levels. */
static void note_trends(const Panel *panel, Names *notes)
{
    Names items = {0};
    for (int i = 0; panel->standardised && i < panel->n_series; i++)
        if (trends(panel, i))
            notes_add(&items, "%s (code %d)", panel->series.items[i], panel->tcode[i]);
    notes_list(notes, "still trending once transformed", &items,
               "difference each, as with --series 'NAME=dlog', or its trend may become a factor");
}

static int last_month_of(const Panel *panel, int i)
{
    const int t = (int)fmax(0, panel_last_value_row(panel, i));
    return calendar_month_of(panel->time[t]);
}

static void note_ended(const Panel *panel, Names *notes)
{
    int latest = 0;
    for (int i = 0; i < panel->n_series; i++)
        latest = (int)fmax(latest, last_month_of(panel, i));
    Names items = {0};
    for (int i = 0; i < panel->n_series; i++)
        if (latest - last_month_of(panel, i) > MONTHS_TO_HAVE_ENDED)
            notes_add(&items, "%s (%s)", panel->series.items[i],
                      month_text(last_month_of(panel, i)).text);
    notes_list(notes, "ended over a year before the others", &items,
               "the later values are estimated, unless you update or --drop them");
}

static void note_frequencies(const SeriesList *list, int frequency, Names *notes)
{
    Names items = {0};
    for (const Entry *entry = list->entries; entry < list->entries + list->count; entry++)
        if (!entry->recipe.frequency && entry->frequencies.published == frequency &&
            entry->frequencies.rows != frequency)
            names_add(&items, entry_name(entry));
    if (frequency == QUARTERLY)
        notes_list(notes, "taken as quarterly, with one value a quarter", &items,
                   "for a monthly series with gaps, give --series NAME,monthly");
    else
        notes_list(notes, "taken as monthly, with one value a month", &items,
                   "for a weekly series with gaps, give --series NAME,weekly");
}

static void note_marks(const SeriesList *list, Names *notes)
{
    Names items = {0};
    for (const Entry *entry = list->entries; entry < list->entries + list->count; entry++) {
        const int marked = entry->input->sheet->heading[entry->column].marked;
        if (marked)
            notes_add(&items, "%d in %s", marked, entry_name(entry));
    }
    notes_list(notes, "cells with a sign such as \":\", \"-\" or #DIV/0! are taken as missing",
               &items, "write 0 where one stands for zero");
}

/* As when GDP's first release comes in the month of the vintage. */
static void note_held_back(const SeriesList *list, Names *notes)
{
    Names items = {0};
    for (const Entry *entry = list->entries; entry < list->entries + list->count; entry++)
        if (entry->is_held_back)
            names_add(&items, entry_name(entry));
    notes_list(notes, "the last value is left out, as it usually comes after this vintage", &items,
               "if it is out, give --vintage as a day");
}

static void note_seasons(const Panel *panel, const SeriesList *list,
                         const TransformSettings *settings, Names *notes)
{
    Names items = {0};
    bool trusted = false;
    for (int i = 0; i < panel->n_series; i++) {
        if (panel_is_adjusted(panel, i))
            names_add(&items, panel->series.items[i]);
        trusted = trusted || list->entries[i].is_known;
    }
    notes_list_all(notes, "seasonally adjusted", &items,
                   "forecasts of levels have the seasons put back; --no-seasonal leaves them in");
    if (trusted && settings->seasonal && settings->trust_adjusted)
        notes_add(notes, "the series of FRED-MD and FRED-QD are taken as seasonally adjusted; "
                         "--no-trust-adjusted looks for patterns in them too");
}

/* FRED-QD has two totals of households' assets that are all but equal, as its makers intend. */
static void note_copies(const Panel *panel, const SeriesList *list, Names *notes)
{
    int *original = copies_find(panel);
    Names items = {0};
    for (int i = 0; i < panel->n_series; i++)
        if (original[i] != i && !(list->entries[i].is_known && list->entries[original[i]].is_known))
            notes_add(&items, "%s (of %s)", panel->series.items[i],
                      panel->series.items[original[i]]);
    notes_list(notes, "copies of another series", &items,
               "they count once when factors are chosen; --drop leaves one out");
    free(original);
}

void series_notes_gather(const Panel *panel, const SeriesList *list,
                         const TransformSettings *settings, Names *notes)
{
    note_marks(list, notes);
    note_frequencies(list, QUARTERLY, notes);
    note_frequencies(list, MONTHLY, notes);
    note_ended(panel, notes);
    if (settings->peers)
        note_held_back(list, notes);
    note_trends(panel, notes);
    note_seasons(panel, list, settings, notes);
    note_copies(panel, list, notes);
}
