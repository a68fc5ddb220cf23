#include "panel/levels.h"

#include "panel/aggregation.h"
#include "panel/frequency.h"
#include "panel/tcode.h"

#include <math.h>

int levels_code(const Panel *panel, int series)
{
    return form_is_growth(panel->form[series]) ? TCODE_LOG : panel->tcode[series];
}

/* The effect of the calendar in the period that holds row t, or in one `years` later. */
static double calendar_effect(const Panel *panel, int t, int series, int years)
{
    const int frequency = panel_series_frequency(panel, series);
    return workdays_effect(panel_workday_effects(panel, series), frequency,
                           period_of(frequency, panel->time[t]) + years * frequency);
}

double levels_season(const Panel *panel, int t, int series)
{
    int years = 0;
    for (; t >= panel->n_time; years++)
        t = aggregation_row_before(panel, series, t, panel_series_frequency(panel, series));
    const double season = t >= -PANEL_LEAD ? *panel_season(panel, t, series) : 0;
    if (years == 0 || t < 0 || season == 0 || panel_series_frequency(panel, series) == WEEKLY)
        return season;
    return season + calendar_effect(panel, t, series, years) - calendar_effect(panel, t, series, 0);
}

/* The power to which a published growth rate raises the ratio of two levels. */
static int compounding(const Panel *panel, int series)
{
    return panel->form[series] == FORM_ANNUALISED_GROWTH ? panel_series_frequency(panel, series)
                                                         : 1;
}

/* Adds `season` to a level, or to its log. */
static double shift(const Panel *panel, int series, double level, double season)
{
    if (season == 0)
        return level;
    return panel->tcode[series] >= TCODE_LOG ? level * exp(season) : level + season;
}

double levels_without(const Panel *panel, int series, double published, double season)
{
    const double level = form_is_growth(panel->form[series])
                             ? pow(1 + published / 100, 1.0 / compounding(panel, series))
                             : published;
    return shift(panel, series, level, -season);
}

double levels_adjust(const Panel *panel, int t, int series, double published)
{
    return levels_without(panel, series, published, levels_season(panel, t, series));
}

double levels_restore(const Panel *panel, int t, int series, double adjusted)
{
    const double level = shift(panel, series, adjusted, levels_season(panel, t, series));
    return form_is_growth(panel->form[series]) ? 100 * (pow(level, compounding(panel, series)) - 1)
                                               : level;
}

double levels_adjusted(const Panel *panel, int t, int series)
{
    return t >= -PANEL_LEAD ? levels_adjust(panel, t, series, *panel_level(panel, t, series)) : NAN;
}

/* It is exact for codes 1 to 6, which are linear in the level or its log. */
double levels_seasonal_effect(const Panel *panel, int t, int series)
{
    double pattern[PANEL_LEAD + 1]; /* a level of 1 with the seasons put in, newest first */
    for (int lag = 0; lag <= PANEL_LEAD; lag++) {
        const int row = aggregation_row_before(panel, series, t, lag);
        pattern[lag] = shift(panel, series, 1, levels_season(panel, row, series));
    }
    const int code = levels_code(panel, series);
    return panel->multiplier[series] *
           (tcode_apply(code, pattern[0], pattern[1], pattern[2]) - tcode_apply(code, 1, 1, 1));
}

int levels_periods_quoted(const Panel *panel, int series, int frequency)
{
    const int own = panel_series_frequency(panel, series);
    return panel->span[series] == 1 && panel->multiplier[series] == 100 * own ? frequency : 1;
}
