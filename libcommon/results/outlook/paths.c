#include "results/outlook/paths.h"

#include "panel/aggregation.h"
#include "panel/frequency.h"
#include "panel/levels.h"
#include "panel/tcode.h"
#include "results/summary/periods.h"

#include <math.h>
#include <stdlib.h>

/* A year's growth reaches to the start of the year before, and a yearly code a year further. */
enum { DAYS_LOOKED_BACK = 3 * 366 };

static double *draws_in(const LevelPaths *paths, double *levels, int p)
{
    return levels + (size_t)p * paths->length;
}

/* The first row that must have a level: that of `day`, or of the first draw if that is earlier. */
static int first_row(const Panel *panel, const EdgeDraws *run, int series, int day)
{
    if (!run)
        return -PANEL_LEAD;
    const Pattern *pattern = run->pattern;
    for (int cell = pattern->first_cell[series + 1] - 1;
         cell >= pattern->first_cell[series] && run->place[cell] >= 0; cell--)
        day = (int)fmin(day, panel->time[pattern->cell_time[cell]]);
    int row = panel->n_time - 1;
    while (row > 0 && panel->time[row] > day - DAYS_LOOKED_BACK)
        row--;
    return row > 0 ? row : -PANEL_LEAD;
}

static void number_periods(LevelPaths *paths, int from)
{
    const Panel *panel = paths->panel;
    const int last = aggregation_period(panel, paths->series, panel->n_time).first - 1;
    for (int t = last; t >= from; t = aggregation_row_before(panel, paths->series, t, 1))
        paths->count++;
    paths->first = period_of(paths->frequency, panel->time[last > 0 ? last : 0]) + 1 - paths->count;
    paths->row = ARENA_NEW(&paths->arena, int, paths->count);
    for (int p = paths->count - 1, t = last; p >= 0; p--) {
        paths->row[p] = t;
        t = aggregation_row_before(panel, paths->series, t, 1);
    }
}

static void fill(double *values, size_t length, double value)
{
    for (size_t d = 0; d < length; d++)
        values[d] = value;
}

/* `cell` moves on through the series' cells, as the periods do. */
static void find_transformed(const LevelPaths *paths, const EdgeDraws *run, int row, int *cell,
                             double *values)
{
    const int i = paths->series, end = run ? run->pattern->first_cell[i + 1] : 0;
    while (*cell < end && run->pattern->cell_time[*cell] < row)
        ++*cell;
    const double published = row >= 0 ? period_published(paths->panel, i, row) : NAN;
    if (!isnan(published) || *cell >= end || row < 0 || !edge_draws_add_up(run, *cell, values))
        fill(values, paths->length, published);
}

/* Turns a period's transformed values into its levels. */
static void invert(LevelPaths *paths, int p)
{
    const Panel *panel = paths->panel;
    const int i = paths->series, span = panel->span[i], code = levels_code(panel, i);
    double *adjusted = draws_in(paths, paths->adjusted, p);
    const double *before = p >= span ? draws_in(paths, paths->adjusted, p - span) : NULL;
    const double *earlier = p >= 2 ? draws_in(paths, paths->adjusted, p - 2) : NULL;
    for (size_t d = 0; d < paths->length; d++)
        adjusted[d] = tcode_invert(code, adjusted[d] / panel->multiplier[i],
                                   before ? before[d] : NAN, earlier ? earlier[d] : NAN);
}

static void add_season(LevelPaths *paths, int p)
{
    const double season = levels_season(paths->panel, paths->row[p], paths->series);
    const bool relative = measure_is_relative(paths->panel, paths->series);
    const double factor = relative ? exp(season) : 1, term = relative ? 0 : season;
    const double *adjusted = draws_in(paths, paths->adjusted, p);
    double *actual = draws_in(paths, paths->actual, p);
    for (size_t d = 0; d < paths->length; d++)
        actual[d] = adjusted[d] * factor + term;
}

/* From each period's ratio to the one before, to an index. It starts anew after a break. */
static void chain(LevelPaths *paths, double *levels)
{
    for (int p = 0; p < paths->count; p++) {
        double *index = draws_in(paths, levels, p);
        const bool broken = p == 0 || isnan(*index);
        const double *before = broken ? NULL : index - paths->length;
        paths->breaks[p] = p ? paths->breaks[p - 1] + broken : 0;
        for (size_t d = 0; d < paths->length; d++)
            index[d] = broken ? 1 : index[d] * before[d];
    }
}

LevelPaths paths_new(const Panel *panel, const EdgeDraws *run, int series, int day)
{
    LevelPaths paths = {panel, series, panel_series_frequency(panel, series),
                        .length = run ? edge_draws_length(run) : 1};
    number_periods(&paths, first_row(panel, run, series, day));
    paths.actual = ARENA_NEW(&paths.arena, double, paths.count *paths.length);
    paths.adjusted = ARENA_NEW(&paths.arena, double, paths.count *paths.length);
    paths.breaks = ARENA_NEW(&paths.arena, int, paths.count);
    int cell = run ? run->pattern->first_cell[series] : 0;
    for (int p = 0; p < paths.count; p++) {
        const double published = levels_adjusted(panel, paths.row[p], series);
        double *adjusted = draws_in(&paths, paths.adjusted, p);
        if (isnan(published)) {
            find_transformed(&paths, run, paths.row[p], &cell, adjusted);
            invert(&paths, p);
        } else {
            fill(adjusted, paths.length, published);
        }
        add_season(&paths, p);
    }
    if (form_is_growth(panel->form[series]) && panel->form[series] != FORM_YEARLY_GROWTH) {
        chain(&paths, paths.actual);
        chain(&paths, paths.adjusted);
    }
    return paths;
}

void paths_free(LevelPaths *paths)
{
    arena_free(&paths->arena);
}

/* The places in the paths of the series' own periods that end in a longer one. */
static Rows members(const LevelPaths *paths, int frequency, int period)
{
    const int begins = period_last_day(frequency, period - 1) + 1;
    const int next = period_last_day(frequency, period) + 1;
    return (Rows){period_of(paths->frequency, begins) - paths->first,
                  period_of(paths->frequency, next) - paths->first - 1};
}

static double mean_level(const LevelPaths *paths, double *levels, Rows periods, size_t draw)
{
    double sum = 0;
    for (int p = periods.first; p <= periods.last; p++)
        sum += draws_in(paths, levels, p)[draw];
    return sum / (periods.last - periods.first + 1);
}

bool paths_measure(const LevelPaths *paths, int frequency, int period, Measure measure,
                   double *values)
{
    const bool is_ratio = paths->panel->form[paths->series] == FORM_YEARLY_GROWTH;
    const bool relative = measure_is_relative(paths->panel, paths->series);
    const int lag = is_ratio || measure == MEASURE_LEVEL ? 0
                    : measure == MEASURE_GROWTH          ? 1
                                                         : frequency;
    const Rows now = members(paths, frequency, period);
    const Rows then = members(paths, frequency, period - lag);
    if (then.first < 0 || now.last >= paths->count ||
        paths->breaks[now.last] != paths->breaks[then.first])
        return false;
    double *levels = lag < frequency && lag > 0 ? paths->adjusted : paths->actual;
    for (size_t d = 0; d < paths->length; d++) {
        const double level = mean_level(paths, levels, now, d);
        const double base = lag ? mean_level(paths, levels, then, d) : 1;
        values[d] = measure == MEASURE_LEVEL ? level
                    : relative               ? log(level / fmax(base, 0))
                                             : level - base;
        if (!isfinite(values[d]))
            return false;
    }
    return true;
}
