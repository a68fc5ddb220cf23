#include "results/units.h"

#include "panel/levels.h"
#include "panel/tcode.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

static const char *period_noun(int frequency)
{
    return frequency == QUARTERLY ? "quarter" : frequency == MONTHLY ? "month" : "week";
}

const char *units_period(const Panel *panel, int series)
{
    return period_noun(panel_series_frequency(panel, series));
}

Units units_of_growth(const Panel *panel, int series, int frequency)
{
    if (levels_periods_quoted(panel, series, frequency) > 1)
        return (Units){frequency, "per cent a year", "%", 2, 1};
    Units units = {1, "", "%", 2, 1};
    (void)snprintf(units.words, sizeof units.words, "per cent a %s", period_noun(frequency));
    return units;
}

static Units growth_units(const Panel *panel, int series)
{
    Units units = panel->span[series] > 1
                      ? (Units){1, "per cent on a year before", "%", 2, 1}
                      : units_of_growth(panel, series, panel_series_frequency(panel, series));
    units.to_log /= panel->multiplier[series];
    return units;
}

static Units unadjusted_units(const Panel *panel, int series)
{
    const double multiplier = panel->multiplier[series];
    const int code = panel->tcode[series];
    if (code == TCODE_GROWTH)
        return growth_units(panel, series);
    if (code == TCODE_GROWTH_CHANGE || code == TCODE_PERCENT_CHANGE)
        return (Units){0, "percentage points of change in growth", " pp", 2, 100 / multiplier};
    if (multiplier == 1 && code == TCODE_LEVEL)
        return (Units){0, "its own units", "", -3, 1};
    if (multiplier == 1 && code == TCODE_DIFFERENCE)
        return (Units){0, "changes of its own units", "", -3, 1};
    return (Units){0, "transformed units", "", -3, 1};
}

Units units_adjusted(Units units, const Panel *panel, int series)
{
    const size_t length = strlen(units.words);
    if (panel_is_adjusted(panel, series))
        (void)snprintf(units.words + length, sizeof units.words - length, ", seasonally adjusted");
    return units;
}

Units units_of(const Panel *panel, int series)
{
    return units_adjusted(unadjusted_units(panel, series), panel, series);
}

Wording units_transformation(const Panel *panel, int series)
{
    const char *period = panel->span[series] > 1 ? "year" : units_period(panel, series);
    const int code = panel->tcode[series];
    const bool is_price = strcasecmp(panel_group(panel, series), "Prices") == 0;
    const char *growth = is_price ? "inflation" : "growth";
    Wording words = {"the level"};
    if (code == TCODE_LOG)
        (void)snprintf(words.text, sizeof words.text, "the log of the level");
    else if (code == TCODE_DIFFERENCE)
        (void)snprintf(words.text, sizeof words.text, "the %sly change", period);
    else if (code == TCODE_SECOND_DIFFERENCE)
        (void)snprintf(words.text, sizeof words.text, "the change in the %sly change", period);
    else if (code == TCODE_GROWTH)
        (void)snprintf(words.text, sizeof words.text, "%sly %s", period, growth);
    else if (code != TCODE_LEVEL)
        (void)snprintf(words.text, sizeof words.text, "the %sly change in %s", period, growth);
    return words;
}

double units_show(Units units, double transformed)
{
    return units.to_log ? 100 * expm1(units.to_log * transformed) : units.scale * transformed;
}

double units_slope(Units units, double before, double after)
{
    if (!units.to_log)
        return units.scale;
    const double step = units.to_log * (after - before);
    return 100 * units.to_log * exp(units.to_log * before) * (step ? expm1(step) / step : 1);
}

DrawSummary units_show_summary(Units units, DrawSummary summary)
{
    summary.sd *= fabs(units_slope(units, summary.mean, summary.mean));
    summary.mean = units_show(units, summary.mean);
    for (int q = 0; q < N_QUANTILES; q++)
        summary.quantiles[q] = units_show(units, summary.quantiles[q]);
    return summary;
}
