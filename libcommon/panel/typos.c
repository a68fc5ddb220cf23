#include "panel/typos.h"

#include "base/memory.h"
#include "panel/calendar.h"
#include "panel/notes.h"
#include "panel/statistics.h"
#include "panel/tcode.h"

#include <math.h>
#include <stdlib.h>

enum { FEWEST_MOVES = 12 };

/*
 * Moves are measured against the series' own usual one, which nine in ten stay below. A typo lies
 * TYPO_MOVES from both neighbours, or END_MOVES from its only one.
 */
static const double USUAL_QUANTILE = 0.9, TYPO_MOVES = 15, END_MOVES = 40, UNUSUAL_MOVES = 3;

/* A typo also doubles or halves the value, at least; strikes and changes of tax do less. */
static const double LEAST_FACTOR = 2;

/* A period in which this share of the other series moves unusually has a cause for large moves. */
static const double CRISIS_SHARE = 0.1;

/* A series' levels, or their logs if its code takes them. */
typedef struct {
    Entry *entry;
    double *x;
    double *move; /* [period] the size of the change from the value before */
    double usual; /* NaN if there are too few moves, or most are 0 */
} Path;

static Path path_of(Entry *entry)
{
    const TimeSeries *levels = &entry->levels;
    const int code = form_is_growth(entry->recipe.form) ? TCODE_LEVEL : entry->recipe.tcode;
    Path path = {entry, NEW(double, levels->count), NEW(double, levels->count), NAN};
    double before = NAN;
    for (int k = 0; k < levels->count; k++) {
        path.x[k] = tcode_linear_level(code, levels->level[k]);
        path.move[k] = fabs(path.x[k] - before);
        before = isnan(path.x[k]) ? before : path.x[k];
    }
    const double usual = statistics_quantile(path.move, levels->count, USUAL_QUANTILE);
    if (statistics_count(path.move, levels->count) >= FEWEST_MOVES && usual > 0)
        path.usual = usual;
    return path;
}

/* The nearest place with a value, on one side; or -1. */
static int neighbour(const Path *path, int k, int side)
{
    for (k += side; k >= 0 && k < path->entry->levels.count; k += side)
        if (!isnan(path->x[k]))
            return k;
    return -1;
}

static bool differs_by_factor(double value, double other)
{
    return fabs(value) >= LEAST_FACTOR * fabs(other) || LEAST_FACTOR * fabs(value) <= fabs(other) ||
           value * other < 0;
}

/* The series leaps from a quiet stretch, and comes straight back. */
static bool is_spike(const Path *path, int k, int before, int after)
{
    const double *x = path->x, *level = path->entry->levels.level;
    const double leap = fmin(path->move[k], path->move[after]);
    return leap > TYPO_MOVES * path->usual && fabs(x[after] - x[before]) < leap / 4 &&
           !(path->move[before] > leap / 4) && differs_by_factor(level[k], level[before]);
}

/* With nothing to come back to, it takes a misplaced decimal mark to tell a typo from news. */
static bool has_slipped(const Path *path, int k, int other)
{
    const TimeSeries *levels = &path->entry->levels;
    if (!(fabs(path->x[k] - path->x[other]) > END_MOVES * path->usual) ||
        statistics_quantile(levels->level, levels->count, 0) <= 0)
        return false;
    const double power = round(log10(levels->level[k] / levels->level[other]));
    const int code = path->x[other] == levels->level[other] ? TCODE_LEVEL : TCODE_LOG;
    const double mended = tcode_linear_level(code, levels->level[k] / pow(10, power));
    return fabs(mended - path->x[other]) < UNUSUAL_MOVES * path->usual;
}

static bool stands_out(const Path *path, int k)
{
    const int before = neighbour(path, k, -1), after = neighbour(path, k, 1);
    if (before >= 0 && after >= 0)
        return is_spike(path, k, before, after);
    return before != after && has_slipped(path, k, before >= 0 ? before : after);
}

/* The largest of the series' moves in the days `first` to `last`; NaN if it has none. */
static double largest_move(const Path *path, int first, int last)
{
    const TimeSeries *levels = &path->entry->levels;
    double largest = NAN;
    for (int k = period_of(levels->frequency, first) - levels->first;
         k <= period_of(levels->frequency, last) - levels->first; k++)
        if (k >= 0 && k < levels->count)
            largest = fmax(largest, path->move[k]);
    return largest / path->usual;
}

static bool is_crisis(const Path *paths, int count, const Path *own, int period)
{
    const int frequency = own->entry->levels.frequency;
    const int first = period_last_day(frequency, period - 1) + 1;
    int others = 0, unusual = 0;
    for (const Path *path = paths; path < paths + count; path++) {
        const double move = largest_move(path, first, period_last_day(frequency, period));
        others += path != own && !isnan(move);
        unusual += path != own && move > UNUSUAL_MOVES;
    }
    return unusual > 0 && unusual >= CRISIS_SHARE * others;
}

static void name_cell(Names *items, const Entry *entry, int k)
{
    const Sheet *sheet = entry->input->sheet;
    const int row = entry->levels.row[k], day = sheet->day[row];
    notes_add(
        items, "%s is %.10g in %s (line %d)", entry_name(entry), entry->levels.level[k],
        (entry->levels.frequency == WEEKLY ? calendar_day_text : calendar_month_text)(day).text,
        sheet->place[row * sheet->n_series + entry->column].line);
}

void typos_find(SeriesList *list, int from, bool drop, Names *notes)
{
    Path *paths = NEW(Path, list->count);
    for (int i = 0; i < list->count; i++)
        paths[i] = path_of(&list->entries[i]);
    Names items = {0};
    for (const Path *path = paths; path < paths + list->count; path++) {
        TimeSeries *levels = &path->entry->levels;
        const int first = period_of(levels->frequency, from) - PANEL_LEAD - levels->first;
        for (int k = first > 0 ? first : 0; k < levels->count; k++) {
            if (isnan(path->x[k]) || !stands_out(path, k) ||
                is_crisis(paths, list->count, path, levels->first + k))
                continue;
            path->entry->suspects++;
            name_cell(&items, path->entry, k);
            if (drop)
                levels->level[k] = NAN;
        }
    }
    notes_list_all(notes, drop ? "likely typos, taken as missing" : "likely typos", &items,
                   drop ? "correct them, or give --no-drop-typos if they are right"
                        : "correct them, or give --drop-typos to take them as missing");
    for (int i = 0; i < list->count; i++) {
        free(paths[i].x);
        free(paths[i].move);
    }
    free(paths);
}
