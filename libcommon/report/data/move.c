#include "report/data/move.h"

#include "panel/calendar.h"

#include <math.h>
#include <stdlib.h>

NowcastMove move_of_entry(const News *news, int entry, Units units)
{
    if (entry < 0)
        return (NowcastMove){-1, NAN, NAN, NAN, {NAN, NAN, NAN, NAN}, 0};
    const double before = news->before[entry], after = news->after[entry];
    NowcastMove move = {.entry = entry,
                        .slope = units_slope(units, before, after),
                        .before = units_show(units, before)};
    move.change = move.slope * (after - before);
    double largest = fabs(move.change);
    for (NewsPart part = 0; part < NEWS_PARTS; part++) {
        move.part[part] = move.slope * news->part[part][entry];
        largest = fmax(largest, fabs(move.part[part]));
    }
    move.digits = phrase_decimals(largest, units.digits);
    return move;
}

/* A series that is no target has one entry at most, which bears its name alone. */
static int find_entry(const News *news, const Panel *panel, const PeriodEstimate *period)
{
    char *label = period_label(panel, period->series, period->row);
    int entry = names_find(&news->targets, label);
    free(label);
    if (entry < 0)
        entry = names_find(&news->targets, panel->series.items[period->series]);
    const int i = period->quantity;
    const bool same =
        entry >= 0 && news->target_month[entry] == calendar_month_of(panel->time[period->row]) &&
        fabs(news->after[entry] - period->estimate->mean[i]) <= 1e-3 * period->estimate->sd[i];
    return same ? entry : -1;
}

NowcastMove move_of_period(const News *news, const Panel *panel, const PeriodEstimate *period)
{
    return move_of_entry(news, news ? find_entry(news, panel, period) : -1,
                         units_of(panel, period->series));
}

double move_round(double value, int digits)
{
    return round(value * pow(10, digits)) / pow(10, digits);
}

NowcastMove move_rounded(const NowcastMove *move, int digits)
{
    NowcastMove rounded = *move;
    rounded.part[NEWS_REMAINDER] = rounded.change = move_round(move->change, digits);
    for (NewsPart part = 0; part < NEWS_REMAINDER; part++) {
        rounded.part[part] = move_round(move->part[part], digits);
        rounded.part[NEWS_REMAINDER] -= rounded.part[part];
    }
    return rounded;
}

Phrase move_beyond_releases(const NowcastMove *move, int digits)
{
    digits = digits < 0 ? move->digits : digits;
    const NowcastMove shown = move_rounded(move, digits);
    const bool refit = move->part[NEWS_REESTIMATION] != 0;
    return phrase("data revisions %s%s%s, remainder %s",
                  phrase_signed(shown.part[NEWS_REVISION], digits).text,
                  refit ? ", re-estimation " : "",
                  refit ? phrase_signed(shown.part[NEWS_REESTIMATION], digits).text : "",
                  phrase_signed(shown.part[NEWS_REMAINDER], digits).text);
}
