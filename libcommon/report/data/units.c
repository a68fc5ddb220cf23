#include "report/data/units.h"

#include "panel/tcode.h"
#include "results/summary/periods.h"

#include <math.h>

const char *units_period(const Panel *panel, int series)
{
    const int frequency = period_frequency(panel, series);
    return frequency == QUARTERLY ? "quarter" : frequency == MONTHLY ? "month" : "week";
}

static Units growth_units(const Panel *panel, int series)
{
    const double multiplier = panel->multiplier[series];
    const int frequency = period_frequency(panel, series);
    Units units = {.to_log = 1 / multiplier, .sign = "%", .digits = 2};
    if (panel->span[series] > 1)
        units.words = "per cent on a year before";
    else if (multiplier == 100 * frequency) {
        units.to_log *= frequency;
        units.words = "per cent a year";
    } else
        units.words = frequency == QUARTERLY ? "per cent a quarter"
                      : frequency == MONTHLY ? "per cent a month"
                                             : "per cent a week";
    return units;
}

Units units_of(const Panel *panel, int series)
{
    const double multiplier = panel->multiplier[series];
    const int code = panel->tcode[series];
    if (code == TCODE_GROWTH)
        return growth_units(panel, series);
    if (code == TCODE_GROWTH_CHANGE || code == TCODE_PERCENT_CHANGE)
        return (Units){0, "percentage points of change in growth", " pp", 2, 100 / multiplier};
    Units units = {.words = "transformed units", .sign = "", .digits = -3, .scale = 1};
    if (multiplier == 1 && code == TCODE_LEVEL)
        units.words = "its own units";
    if (multiplier == 1 && code == TCODE_DIFFERENCE)
        units.words = "changes of its own units";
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
