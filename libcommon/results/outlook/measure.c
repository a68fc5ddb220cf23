#include "results/outlook/measure.h"

#include "base/memory.h"
#include "panel/tcode.h"
#include "results/outlook/paths.h"

#include <limits.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

bool measure_is_relative(const Panel *panel, int series)
{
    return panel->tcode[series] >= TCODE_LOG;
}

bool measure_applies(const Panel *panel, int series, int frequency, Measure measure)
{
    if (panel->form[series] == FORM_YEARLY_GROWTH)
        return measure == (frequency == YEARLY ? MEASURE_GROWTH : MEASURE_YEARLY);
    if (measure == MEASURE_LEVEL)
        return !form_is_growth(panel->form[series]);
    return measure == MEASURE_GROWTH || frequency != YEARLY;
}

const char *measure_name(const Panel *panel, int series, Measure measure)
{
    static const char *const WORDS[2][N_MEASURES] = {{"level", "change", "yearly_change"},
                                                     {"level", "growth", "yearly_growth"}};
    return WORDS[measure_is_relative(panel, series)][measure];
}

Measure measure_named(const Panel *panel, int series, const char *name)
{
    Measure measure = 0;
    while (measure < N_MEASURES && strcmp(measure_name(panel, series, measure), name) != 0)
        measure++;
    return measure;
}

static Units level_units(const Panel *panel, int series, int frequency)
{
    Units units = {0, "its own units", "", -3, 1};
    if (frequency != panel_series_frequency(panel, series))
        (void)snprintf(units.words, sizeof units.words, "average of the %s in its own units",
                       frequency == YEARLY ? "year" : "quarter");
    return units;
}

static Units yearly_units(const Panel *panel, int series, int frequency)
{
    if (!measure_is_relative(panel, series))
        return (Units){0, "change on a year before in its own units", "", -3, 1};
    if (panel->form[series] == FORM_YEARLY_GROWTH &&
        frequency != panel_series_frequency(panel, series))
        return (Units){1, "per cent on a year before (average of the rates)", "%", 2, 1};
    return (Units){1, "per cent on a year before", "%", 2, 1};
}

Units measure_units(const Panel *panel, int series, int frequency, Measure measure)
{
    if (measure == MEASURE_LEVEL)
        return level_units(panel, series, frequency);
    if (measure == MEASURE_YEARLY || frequency == YEARLY)
        return yearly_units(panel, series, frequency);
    const Units change = {0, "changes of its own units", "", -3, 1};
    return units_adjusted(
        measure_is_relative(panel, series) ? units_of_growth(panel, series, frequency) : change,
        panel, series);
}

double *measure_history(const Panel *panel, int series, Measure measure)
{
    double *history = NEW(double, panel->n_time);
    for (int t = 0; t < panel->n_time; t++)
        history[t] = NAN;
    LevelPaths paths = paths_new(panel, NULL, series, INT_MIN);
    const Units units = measure_units(panel, series, paths.frequency, measure);
    const bool applies = measure_applies(panel, series, paths.frequency, measure);
    for (int p = 0; applies && p < paths.count; p++) {
        double value;
        if (paths.row[p] >= 0 &&
            paths_measure(&paths, paths.frequency, paths.first + p, measure, &value))
            history[paths.row[p]] = units_show(units, value);
    }
    paths_free(&paths);
    return history;
}
