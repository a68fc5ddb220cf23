#include "panel/releases.h"

#include "base/memory.h"
#include "panel/calendar.h"
#include "panel/csv/dates.h"
#include "panel/notes.h"
#include "panel/revisions.h"

#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { MID_MONTH = 15, FIRST_SHORT_YEAR = 1960, BLANKS_TO_A_REPEAT = 20 };

/* The like of 65Q4 or 05M1, and nothing after it. */
static bool read_short_date(const char *text, int *day)
{
    if (strspn(text, DIGITS) != 2 || !text[2] || !isdigit((unsigned char)text[3]))
        return false;
    char *end;
    const long number = strtol(text + 3, &end, 10), in_century = strtol(text, NULL, 10);
    const int unit = toupper((unsigned char)text[2]);
    if (*end || number < 1 || number > (unit == 'Q' ? 4 : 12) || (unit != 'Q' && unit != 'M'))
        return false;
    const long year = FIRST_SHORT_YEAR + (in_century + 100 - FIRST_SHORT_YEAR % 100) % 100;
    *day = calendar_day((int)year, (int)(unit == 'Q' ? 3 * number - 1 : number), MID_MONTH);
    return true;
}

/* The series' name, as a new string; NULL if no date of release ends the heading. */
static char *split_heading(const char *heading, int *day)
{
    if (date_read_year_first(heading, day))
        return memory_format("value");
    const char *bar = strrchr(heading, '_');
    if (bar && date_read_year_first(bar + 1, day))
        return memory_format("%.*s", (int)(bar - heading), heading);
    for (int length = 1; *heading && heading[length]; length++)
        if (read_short_date(heading + length, day))
            return memory_format("%.*s", length, heading);
    return NULL;
}

static int oldest_first(const void *a, const void *b)
{
    const Release *x = a, *y = b;
    return x->day != y->day ? x->day - y->day : x->column - y->column;
}

bool releases_find(Releases *releases, const Sheet *sheet)
{
    *releases = (Releases){.items = NEW(Release, sheet->n_series)};
    for (int column = 0; column < sheet->n_series; column++) {
        int day;
        char *name = split_heading(sheet->series.items[column], &day);
        if (!name && sheet->heading_day) {
            name = memory_format("value");
            day = sheet->heading_day[column];
        }
        if (!name)
            return false;
        if (names_find(&releases->series, name) < 0)
            names_add(&releases->series, name);
        releases->items[releases->count++] =
            (Release){column, names_find(&releases->series, name), day};
        free(name);
    }
    qsort(releases->items, (size_t)releases->count, sizeof(Release), oldest_first);
    return true;
}

void releases_free(Releases *releases)
{
    names_free(&releases->series);
    free(releases->items);
    *releases = (Releases){0};
}

/* The series' last release by the vintage, or if there was none, its first. */
static const Release *release_for(const Releases *releases, int series, Vintage vintage)
{
    const int day = vintage_day(vintage);
    const Release *chosen = NULL;
    for (const Release *r = releases->items; r < releases->items + releases->count; r++)
        if (r->series == series && (!chosen || r->day <= day))
            chosen = r;
    return chosen;
}

static char *copy_or_null(const char *text)
{
    return text ? memory_format("%s", text) : NULL;
}

static void copy_release(Sheet *to, const Sheet *from, const Release *release, Vintage vintage,
                         bool is_needed)
{
    const int i = release->series, column = release->column;
    const bool released = release->day <= vintage_day(vintage);
    Heading *heading = &to->heading[i];
    *heading = from->heading[column];
    heading->description = copy_or_null(heading->description);
    heading->fault = released ? copy_or_null(heading->fault) : NULL;
    if (!released && is_needed)
        heading->fault =
            memory_format("%s: the first release of %s is of %s, after the vintage %s; use "
                          "a later vintage, or a file that goes back further",
                          from->name, to->series.items[i], calendar_day_text(release->day).text,
                          vintage_text(vintage).text);
    to->tcode[i] = from->tcode[column];
    for (int t = 0; t < to->n_rows; t++) {
        to->value[t * to->n_series + i] = released ? sheet_value(from, t, column) : NAN;
        to->place[t * to->n_series + i] = from->place[t * from->n_series + column];
    }
}

/*
 * A full release repeats most values, and seldom drops any. One of changes alone repeats none, but
 * for rounding, and leaves blank what still stands.
 */
static bool holds_changes_only(const Releases *releases, int series, const Sheet *sheet)
{
    long repeated = 0, blank = 0;
    for (int t = 0; !sheet->has_releases && t < sheet->n_rows; t++) {
        double known = NAN;
        for (const Release *r = releases->items; r < releases->items + releases->count; r++) {
            if (r->series != series)
                continue;
            const double value = sheet_value(sheet, t, r->column);
            repeated += value == known;
            blank += isnan(value) && !isnan(known);
            known = isnan(value) ? known : value;
        }
    }
    return blank > BLANKS_TO_A_REPEAT * repeated;
}

/* Fills the gaps that the release `last` leaves from those before it. Returns how many. */
static int carry_forward(Sheet *to, const Sheet *from, const Releases *releases,
                         const Release *last)
{
    const int i = last->series;
    int filled = 0;
    for (ptrdiff_t k = last - releases->items - 1; k >= 0; k--) {
        const int column = releases->items[k].column;
        if (releases->items[k].series != i)
            continue;
        if (!to->heading[i].fault)
            to->heading[i].fault = copy_or_null(from->heading[column].fault);
        for (int t = 0; t < to->n_rows; t++)
            if (isnan(sheet_value(to, t, i)) && !isnan(sheet_value(from, t, column))) {
                to->value[t * to->n_series + i] = sheet_value(from, t, column);
                to->place[t * to->n_series + i] = from->place[t * from->n_series + column];
                filled++;
            }
    }
    return filled;
}

Sheet *releases_in_force(const Releases *releases, const Sheet *sheet, Vintage vintage,
                         bool is_needed)
{
    Sheet *chosen = sheet_new(sheet->name, sheet->n_rows, releases->series.count);
    chosen->simulated = sheet->simulated;
    memcpy(chosen->day, sheet->day, (size_t)chosen->n_rows * sizeof *sheet->day);
    memcpy(chosen->date, sheet->date, (size_t)chosen->n_rows * sizeof *sheet->date);
    sheet_add_notes(chosen, &sheet->notes);
    Names carried = {0};
    for (int i = 0; i < chosen->n_series; i++) {
        const Release *release = release_for(releases, i, vintage);
        names_add(&chosen->series, releases->series.items[i]);
        copy_release(chosen, sheet, release, vintage, is_needed);
        if (holds_changes_only(releases, i, sheet) &&
            carry_forward(chosen, sheet, releases, release))
            names_add(&carried, releases->series.items[i]);
        chosen->heading[i].revisions = revisions_measure(releases, sheet, chosen, i, vintage);
    }
    notes_list(&chosen->notes,
               "releases hold only new and revised values, so a blank keeps the value before",
               &carried, "to take one release as it stands, name its column with --series");
    chosen->n_rows = sheet_last_filled_row(chosen) + 1;
    return chosen;
}
