#include "panel/csv/revisions.h"

#include "base/memory.h"
#include "io/limits.h"
#include "panel/calendar.h"

#include <limits.h>
#include <stdlib.h>

typedef struct {
    Observation observation;
    int from, to; /* days, inclusive */
} Revision;

static int by_period_and_release(const void *a, const void *b)
{
    const Revision *x = a, *y = b;
    if (x->observation.series != y->observation.series)
        return x->observation.series - y->observation.series;
    return x->observation.day != y->observation.day ? x->observation.day - y->observation.day
                                                    : x->from - y->from;
}

/* The days in one column of the observations' rows; INT_MAX where an optional one is empty. */
static bool read_days(const Observations *all, int column, bool optional, int *days, Error *error)
{
    Place *places = NEW(Place, all->count);
    int *read = NEW(int, all->count), count = 0;
    for (int k = 0; k < all->count; k++) {
        const int row = all->items[k].value.row;
        days[k] =
            optional && number_is_missing(table_cell(all->table, row, column)) ? INT_MAX : count;
        if (days[k] != INT_MAX)
            places[count++] = table_place(all->table, row, column);
    }
    const bool ok = dates_read_vintages(all->table, places, count, read, error);
    for (int k = 0; k < all->count; k++)
        if (days[k] != INT_MAX)
            days[k] = read[days[k]];
    free(places);
    free(read);
    return ok;
}

/* An end that is no earlier than the last release is only the day of the download. */
static bool list_revisions(Revision *revisions, const Observations *all, int from_column,
                           int to_column, Error *error)
{
    int *from = NEW(int, all->count), *to = NEW(int, all->count), latest = INT_MIN;
    const bool ok =
        read_days(all, from_column, false, from, error) &&
        read_days(all, to_column < 0 ? all->table->n_columns : to_column, true, to, error);
    for (int k = 0; k < all->count; k++)
        latest = from[k] > latest ? from[k] : latest;
    for (int k = 0; k < all->count; k++)
        revisions[k] = (Revision){all->items[k], from[k], to[k] < latest ? to[k] : INT_MAX};
    free(from);
    free(to);
    qsort(revisions, (size_t)all->count, sizeof *revisions, by_period_and_release);
    for (Revision *r = revisions; r + 1 < revisions + all->count; r++)
        if (r->observation.series == r[1].observation.series &&
            r->observation.day == r[1].observation.day && r->from < r[1].from && r->to >= r[1].from)
            r->to = r[1].from - 1;
    return ok;
}

/* The first month after `month` in which one of the revisions came out, or INT_MAX. */
static int next_release(const Revision *first, const Revision *end, int month)
{
    const int from = calendar_first_day(month + 1);
    int day = INT_MAX;
    for (const Revision *r = first; r < end; r++)
        if (r->from >= from && r->from < day)
            day = r->from;
    return day == INT_MAX ? INT_MAX : calendar_month_of(day);
}

static void add_releases(Observations *releases, const Observations *all, const Revision *first,
                         const Revision *end)
{
    const int i = first->observation.series;
    for (int month = next_release(first, end, 0);
         month != INT_MAX && releases->count <= LIMIT_PANEL_CELLS;
         month = next_release(first, end, month)) {
        const int day = calendar_first_day(month + 1) - 1;
        char *name = memory_format("%s_%s", all->series.items[i], calendar_day_text(day).text);
        const int series = observations_series(releases, name, all->labels[i]);
        free(name);
        for (const Revision *r = first; r < end; r++) {
            Observation observation = r->observation;
            observation.series = series;
            if (r->from <= day && day <= r->to)
                observations_add(releases, observation);
        }
    }
}

bool revisions_to_releases(Observations *all, int from_column, int to_column, Error *error)
{
    Revision *revisions = NEW(Revision, all->count);
    Observations releases = {.table = all->table, .has_releases = true, .notes = all->notes};
    all->notes = (Names){0};
    const bool ok = list_revisions(revisions, all, from_column, to_column, error);
    for (const Revision *first = revisions, *end = first; ok && first < revisions + all->count;
         first = end) {
        while (end < revisions + all->count && end->observation.series == first->observation.series)
            end++;
        add_releases(&releases, all, first, end);
    }
    free(revisions);
    observations_free(all);
    *all = releases;
    return ok && (all->count <= LIMIT_PANEL_CELLS ||
                  FAIL(error, "%s: its releases have more cells than the limit of %d; keep fewer",
                       all->table->name, LIMIT_PANEL_CELLS));
}
