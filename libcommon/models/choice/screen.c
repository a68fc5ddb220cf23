#include "models/choice/screen.h"

#include "base/memory.h"
#include "stats/quantile.h"

#include <math.h>
#include <stdlib.h>

/* In interquartile ranges. */
static const double UNUSUAL = 4, OUTLYING = 10;

/* A series is current if it ends no more than this many periods before the panel. */
enum { USUAL_DELAY = 2 };

enum { LEAST_OVERLAP = 12 };

typedef struct {
    double median, range;
    int last; /* the period of its last value */
} Spread;

static Spread find_spread(const double *y, int periods, int stride)
{
    Spread spread = {.last = -1};
    double *values = NEW(double, periods);
    Ranked *sorted = NEW(Ranked, 2 * periods);
    size_t count = 0;
    for (int t = 0; t < periods; t++)
        if (!isnan(y[t * stride])) {
            values[count++] = y[t * stride];
            spread.last = t;
        }
    if (count > 0) {
        quantile_sort(values, count, sorted, sorted + periods);
        spread.median = quantile_of_sorted(sorted, count, 0.5);
        spread.range =
            quantile_of_sorted(sorted, count, 0.75) - quantile_of_sorted(sorted, count, 0.25);
    }
    free(sorted);
    free(values);
    return spread;
}

static bool lies_beyond(double value, const Spread *spread, double ranges)
{
    return spread->range > 0 && fabs(value - spread->median) > ranges * spread->range;
}

static int count_values(const double *row, int series)
{
    int count = 0;
    for (int i = 0; i < series; i++)
        count += !isnan(row[i]);
    return count;
}

static bool is_crisis(const double *row, int series, const Spread *spreads)
{
    int unusual = 0;
    for (int i = 0; i < series; i++)
        unusual += lies_beyond(row[i], &spreads[i], UNUSUAL);
    return unusual >= 2 && 10 * unusual >= count_values(row, series);
}

/* Counts in `quality` the values that each series has in the periods kept. */
static void keep_periods(Screened *kept, const double *y, int periods, const Spread *spreads)
{
    const int series = kept->series;
    int fullest = 1;
    for (int t = 0; t < periods; t++) {
        const int count = count_values(&y[t * series], series);
        fullest = count > fullest ? count : fullest;
    }
    for (int t = 0; t < periods; t++) {
        const double *row = &y[t * series];
        if (2 * count_values(row, series) < fullest)
            continue;
        if (is_crisis(row, series, spreads)) {
            kept->crises++;
            continue;
        }
        for (int i = 0; i < series; i++) {
            kept->y[kept->periods * series + i] =
                lies_beyond(row[i], &spreads[i], OUTLYING) ? NAN : row[i];
            kept->quality[i] += !isnan(row[i]);
        }
        kept->periods++;
    }
}

static bool varies(const Screened *kept, int i)
{
    double least = INFINITY, most = -INFINITY;
    for (int t = 0; t < kept->periods; t++) {
        least = fmin(least, kept->y[t * kept->series + i]);
        most = fmax(most, kept->y[t * kept->series + i]);
    }
    return most > least;
}

Screened screen_panel(const double *y, int periods, int series)
{
    Screened kept = {.series = series,
                     .y = NEW(double, (size_t)periods *series),
                     .core = NEW(bool, series),
                     .barred = NEW(bool, series),
                     .quality = NEW(double, series)};
    Spread *spreads = NEW(Spread, series);
    int last = 0;
    for (int i = 0; i < series; i++) {
        spreads[i] = find_spread(y + i, periods, series);
        last = spreads[i].last > last ? spreads[i].last : last;
    }
    keep_periods(&kept, y, periods, spreads);
    for (int i = 0; i < series; i++) {
        const double share = varies(&kept, i) ? kept.quality[i] / kept.periods : 0;
        kept.core[i] = share >= 0.5;
        kept.quality[i] = share * (spreads[i].last + USUAL_DELAY < last ? 0.5 : 1) *
                          (spreads[i].range > 0 ? 1 : 0.5);
    }
    free(spreads);
    return kept;
}

double screened_correlation(const Screened *data, int first, int second)
{
    double n = 0, mean_x = 0, mean_y = 0, xx = 0, yy = 0, xy = 0;
    for (int t = 0; t < data->periods; t++) {
        const double *row = &data->y[t * data->series];
        const double x = row[first] - mean_x, y = row[second] - mean_y;
        if (isnan(x + y))
            continue;
        mean_x += x / ++n;
        mean_y += y / n;
        xx += x * x * (n - 1) / n;
        yy += y * y * (n - 1) / n;
        xy += x * y * (n - 1) / n;
    }
    return xx * yy > 0 && n >= LEAST_OVERLAP ? xy / sqrt(xx * yy) : 0;
}

void screened_free(Screened *screened)
{
    free(screened->y);
    free(screened->core);
    free(screened->barred);
    free(screened->quality);
}
