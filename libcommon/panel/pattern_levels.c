/* pattern_levels: from a completed path back to the series' own units. */
#include "panel/pattern.h"

#include "panel/aggregation.h"
#include "panel/levels.h"
#include "panel/tcode.h"

#include <math.h>

/* What the series' code gives, before the multiplier and standardising. */
static double code_value(const Panel *panel, int i, double y)
{
    return (y * panel->scale[i] + panel->center[i]) / panel->multiplier[i];
}

/* The adjusted level `lag` periods before a cell: an earlier cell's, or else the panel's. */
static double level_before(const Pattern *pattern, const Panel *panel, const double *levels,
                           int cell, int lag)
{
    const int i = pattern->cell_series[cell], t = pattern->cell_time[cell] - lag;
    for (int k = cell - 1; k >= pattern->first_cell[i] && pattern->cell_time[k] >= t; k--)
        if (pattern->cell_time[k] == t)
            return levels_adjust(panel, t, i, levels[k]);
    return levels_adjusted(panel, t, i);
}

static void continue_levels(const Pattern *pattern, const Panel *panel, int i, const double *values,
                            double *levels)
{
    for (int cell = pattern->first_cell[i]; cell < pattern->first_cell[i + 1]; cell++) {
        const int t = pattern->cell_time[cell];
        double level = *panel_level(panel, t, i);
        if (isnan(level)) {
            level = tcode_invert(levels_code(panel, i), code_value(panel, i, values[cell]),
                                 level_before(pattern, panel, levels, cell, panel->span[i]),
                                 level_before(pattern, panel, levels, cell, 2));
            level = levels_restore(panel, t, i, level);
        }
        levels[cell] = isfinite(level) ? level : NAN;
    }
}

/* Sums the differences, and shifts the sums to fit the latest published level. Arrays by row. */
static void anchor_sums(const Panel *panel, int i, const double *values, double *path)
{
    double sum = 0, shift = NAN;
    for (int t = 0; t < panel->n_time; t++)
        path[t] = sum += code_value(panel, i, values[t]);
    for (int first = 0, last; first < panel->n_time; first = last + 1) {
        last = aggregation_period(panel, i, first).last;
        const Rows measured = aggregation_measured(panel, i, first);
        if (measured.first >= 0 && last < panel->n_time && !isnan(*panel_level(panel, last, i))) {
            shift = tcode_linear_level(panel->tcode[i], levels_adjusted(panel, last, i));
            for (int t = measured.first; t <= last; t++)
                shift -= path[t] / (last - measured.first + 1);
        }
        for (int t = first; t <= last && t < panel->n_time; t++)
            path[t] += shift;
    }
}

/*
 * Arrays by row. Second differences and changes over a year leave the path within a period open,
 * and growth rates give no level to start from.
 */
static void aggregated_levels(const Panel *panel, int i, const double *values, double *levels)
{
    const int code = panel->tcode[i];
    if (aggregation_differences(panel, i) == 1 && !form_is_growth(panel->form[i]))
        anchor_sums(panel, i, values, levels);
    else
        for (int t = 0; t < panel->n_time; t++)
            levels[t] = tcode_lags(code) == 0 ? code_value(panel, i, values[t]) : NAN;
    for (int t = 0; t < panel->n_time; t++) {
        const double level =
            levels_restore(panel, t, i, tcode_takes_log(code) ? exp(levels[t]) : levels[t]);
        levels[t] = isfinite(level) ? level : NAN;
    }
}

void pattern_levels(const Pattern *pattern, const Panel *panel, const double *values,
                    double *levels)
{
    for (int i = 0; i < panel->n_series; i++)
        if (panel_is_aggregated(panel, i))
            aggregated_levels(panel, i, values + pattern->first_cell[i],
                              levels + pattern->first_cell[i]);
        else
            continue_levels(pattern, panel, i, values, levels);
}
