#include "stats/residual_variance.h"

#include "gauss/small.h"

#include <math.h>

enum { ORDER = 4, WIDEST = ORDER + 2 };

/* A residual sum of squares this small beside the total is rounding error. */
static const double EXACT_FIT = 1e-12;

/* The last pivot of the moments of (1, lags, value) is the residual sum of squares. */
static double fit(const double *values, int count, double center, int order)
{
    const int width = order + 2;
    double moments[WIDEST * WIDEST] = {0};
    int runs = 0;
    for (int t = order; t < count; t++) {
        double row[WIDEST] = {1};
        for (int i = 0; i <= order; i++)
            row[i + 1] = values[t - order + i] - center;
        if (isnan(small_dot(width, row, row)))
            continue;
        runs++;
        for (int i = 0; i < width * width; i++)
            moments[i] += row[i / width] * row[i % width];
    }
    const double *last = &moments[width * width - 1], total = *last;
    if (runs < 2 * (order + 1) || !small_factor(width, moments))
        return 0;
    const double squares = *last * *last;
    return squares > EXACT_FIT * total ? squares / (runs - order - 1) : 0;
}

double residual_variance(const double *values, int count)
{
    double center = NAN, variance = 0;
    for (int t = 0; t < count && isnan(center); t++)
        center = values[t];
    for (int order = ORDER; order >= 0 && variance == 0; order--)
        variance = fit(values, count, center, order);
    return variance;
}
