#include "report/data/slice.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

Slice slice_of(const Panel *lead, const PeriodScores *scores, int series)
{
    const int column = panel_find_series(lead, scores->series.items[series]);
    const char *stored = scores->units.items[series];
    Slice slice = {scores, SCORE_ALL_MONTHS, series, -1, {.sign = "", .digits = 2, .scale = 1}};
    (void)snprintf(slice.units.words, sizeof slice.units.words, "%s", stored);
    if (column >= 0 && strcmp(stored, PERIOD_TRANSFORMED_UNITS) == 0)
        slice.units = units_of(lead, column);
    return slice;
}

Slice slice_nearest(Slice slice, int distance)
{
    Slice best = slice;
    best.horizon = -1;
    for (slice.horizon = 0; slice.horizon < slice.scores->horizons; slice.horizon++)
        if (slice_count(slice, SCORE_MODEL) &&
            (best.horizon < 0 ||
             abs(slice_distance(slice) - distance) < abs(slice_distance(best) - distance)))
            best = slice;
    return best;
}

Slice slice_calm(Slice slice)
{
    Slice calm = slice;
    calm.sample = SCORE_WITHOUT_WINDOW;
    const int count = slice_count(calm, SCORE_MODEL);
    return count > 0 && count < slice_count(slice, SCORE_MODEL) ? calm : slice;
}

int slice_distance(Slice slice)
{
    return period_scores_distance(slice.scores, slice.horizon);
}

static int place_of(Slice slice, int method)
{
    return period_scores_place(slice.scores, slice.sample, slice.series, slice.horizon, method);
}

int slice_count(Slice slice, int method)
{
    return slice.scores->count[place_of(slice, method)];
}

double slice_measure(Slice slice, int method, PeriodMeasure measure)
{
    return slice.scores->measure[measure][place_of(slice, method)];
}

double slice_shown(Slice slice, int method, PeriodMeasure measure)
{
    const double value = slice_measure(slice, method, measure);
    const double slope = units_slope(slice.units, 0, 0);
    if (measure == PERIOD_LOG_SCORE)
        return value - log(slope);
    return measure <= PERIOD_CRPS || measure == PERIOD_MODEL_RMSE ? value * slope : value;
}

int *slice_nowcasts(Slice slice, int *count)
{
    int *chosen = NEW(int, slice.scores->nowcasts);
    *count = period_scores_choose(slice.scores, slice.series, slice.horizon, chosen);
    return chosen;
}

const char *slice_method_name(Slice slice, int method)
{
    static const char *const OURS[SCORE_METHODS] = {"This model", "AR(2)"};
    return method < SCORE_METHODS ? OURS[method] : slice.scores->methods.items[method];
}

Phrase slice_when(Slice slice)
{
    const char *period = CADENCES[slice.scores->cadence].period;
    const int distance = slice_distance(slice);
    if (slice.scores->clock == CLOCK_DAYS)
        return phrase("%d day%s before the release", distance, distance > 1 ? "s" : "");
    if (distance > 1)
        return phrase("at %d months to the release", distance);
    return distance == 1
               ? phrase("at the %s's end", period)
               : phrase("%d month%s after the %s's end", 1 - distance, distance ? "s" : "", period);
}
