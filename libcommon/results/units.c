#include "results/units.h"

#include "panel/tcode.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

const char *units_period(const Panel *panel, int series)
{
    const int frequency = panel_series_frequency(panel, series);
    return frequency == QUARTERLY ? "quarter" : frequency == MONTHLY ? "month" : "week";
}

static Units growth_units(const Panel *panel, int series)
{
    const double multiplier = panel->multiplier[series];
    const int frequency = panel_series_frequency(panel, series);
    if (panel->span[series] > 1)
        return (Units){1 / multiplier, "per cent on a year before", "%", 2, 1};
    if (multiplier == 100 * frequency)
        return (Units){frequency / multiplier, "per cent a year", "%", 2, 1};
    Units units = {1 / multiplier, "", "%", 2, 1};
    (void)snprintf(units.words, sizeof units.words, "per cent a %s", units_period(panel, series));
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

Units units_of(const Panel *panel, int series)
{
    Units units = unadjusted_units(panel, series);
    const size_t length = strlen(units.words);
    if (panel_is_adjusted(panel, series))
        (void)snprintf(units.words + length, sizeof units.words - length, ", seasonally adjusted");
    return units;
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
