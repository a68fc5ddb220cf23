#include "report/data/units.h"

#include "panel/tcode.h"

#include <math.h>

Units units_of(const Panel *panel, int series)
{
    const double multiplier = panel->multiplier[series];
    const int code = panel->tcode[series];
    if (code != TCODE_GROWTH)
        return (Units){
            0, code == TCODE_LEVEL && multiplier == 1 ? "its own units" : "transformed units", "",
            -3};
    const int frequency =
        panel_is_aggregated(panel, series) ? panel->frequency[series] : panel_frequency(panel);
    if (panel->span[series] > 1)
        return (Units){1 / multiplier, "per cent on a year before", "%", 2};
    if (multiplier == 100 * frequency)
        return (Units){frequency / multiplier, "per cent a year", "%", 2};
    return (Units){1 / multiplier,
                   frequency == QUARTERLY ? "per cent a quarter"
                   : frequency == MONTHLY ? "per cent a month"
                                          : "per cent a week",
                   "%", 2};
}

double units_show(Units units, double transformed)
{
    return units.to_log ? 100 * expm1(units.to_log * transformed) : transformed;
}

double units_slope(Units units, double before, double after)
{
    if (!units.to_log)
        return 1;
    const double step = units.to_log * (after - before);
    return 100 * units.to_log * exp(units.to_log * before) * (step ? expm1(step) / step : 1);
}
