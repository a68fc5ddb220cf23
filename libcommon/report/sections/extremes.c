/* A vertical axis that a few periods, as those of 2020, do not flatten. */
#include "report/data/order.h"
#include "report/sections/sections.h"

#include <math.h>
#include <stdlib.h>

enum { MOST_NAMED = 4 };

void cut_extremes(Plot *plot, const Point *points, int count, double low, double high, int digits)
{
    double *values = NEW(double, count), usual[] = {0.15, 0.85};
    for (int i = 0; i < count; i++)
        values[i] = points[i].value;
    order_quantiles(values, count, usual, 2);
    free(values);
    low = fmin(low, usual[0]);
    high = fmax(high, usual[1]);
    const double reach = 1.5 * (high - low), least = low - reach, most = high + reach;
    Names cut = {0};
    for (const Point *point = points; point < points + count; point++)
        if (point->value < least || point->value > most) {
            names_take(&cut, memory_format("%s (%s)", point->period.text,
                                           phrase_number(point->value, digits).text));
        } else {
            low = fmin(low, point->value);
            high = fmax(high, point->value);
        }
    if (cut.count > 0 && cut.count <= MOST_NAMED && reach > 0) {
        plot_command(plot, "set yrange [%g:%g]", low - 0.1 * (high - low),
                     high + 0.1 * (high - low));
        plot->note =
            phrase("Off the scale: %s.", (char *)arena_adopt(&plot->arena, prose_list(&cut)));
    } else {
        plot_command(plot, "set offsets 0, 0, graph 0.04, graph 0.04");
    }
    names_free(&cut);
}
