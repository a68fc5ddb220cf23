#include "panel/statistics.h"

#include "base/memory.h"

#include <math.h>
#include <stdlib.h>

static const double CLIPPED_SHARE = 0.05;

int statistics_count(const double *values, int count)
{
    int n = 0;
    for (int t = 0; t < count; t++)
        n += !isnan(values[t]);
    return n;
}

static int ascending(const void *a, const void *b)
{
    const double x = *(const double *)a, y = *(const double *)b;
    return (x > y) - (x < y);
}

double statistics_quantile(const double *values, int count, double probability)
{
    double *sorted = NEW(double, count), quantile = NAN;
    int n = 0;
    for (int t = 0; t < count; t++)
        if (!isnan(values[t]))
            sorted[n++] = values[t];
    if (n > 0) {
        qsort(sorted, (size_t)n, sizeof *sorted, ascending);
        const double position = fmin(fmax(probability * n - 0.5, 0), n - 1);
        const double below = sorted[(int)floor(position)], above = sorted[(int)ceil(position)];
        quantile = below + (position - floor(position)) * (above - below);
    }
    free(sorted);
    return quantile;
}

void statistics_clip(double *values, int count)
{
    const double low = statistics_quantile(values, count, CLIPPED_SHARE);
    const double high = statistics_quantile(values, count, 1 - CLIPPED_SHARE);
    for (int t = 0; t < count; t++)
        if (!isnan(values[t]))
            values[t] = fmin(fmax(values[t], low), high);
}

double statistics_correlation(const double *x, const double *y, int count, int fewest)
{
    double n = 0, mean_x = 0, mean_y = 0, xx = 0, yy = 0, xy = 0;
    for (int t = 0; t < count; t++) {
        if (isnan(x[t]) || isnan(y[t]))
            continue;
        const double dx = x[t] - mean_x, dy = y[t] - mean_y; /* Welford's update */
        n++;
        mean_x += dx / n;
        mean_y += dy / n;
        xx += dx * (x[t] - mean_x);
        yy += dy * (y[t] - mean_y);
        xy += dx * (y[t] - mean_y);
    }
    return n >= fewest && xx * yy > 0 ? xy / sqrt(xx * yy) : NAN;
}
