#include "stats/usual_variance.h"

#include "base/memory.h"
#include "stats/quantile.h"

#include <math.h>
#include <stdlib.h>

/* Numbers that differ by less than this share of their range are the same but for arithmetic. */
static const double SAME = 1e-9;

/*
 * Nor is this share of a large move a move: a market rate jitters about the policy rate, and months
 * that were interpolated differ in length. A large move is one that a twentieth of the periods
 * exceed, and more of them than one crisis would fill.
 */
static const double JITTER = 0.05;
enum { LONGEST_CRISIS = 12 };

/* The values, or with `lag` 1 their changes, in order. A new array. */
static Ranked *sort_series(const double *y, int periods, int stride, int lag, size_t *count)
{
    double *values = NEW(double, periods);
    Ranked *sorted = NEW(Ranked, 2 * periods);
    *count = 0;
    for (int t = lag; t < periods; t++) {
        values[*count] = y[(size_t)t * stride] - (lag ? y[(size_t)(t - lag) * stride] : 0);
        *count += !isnan(values[*count]);
    }
    if (*count > 0)
        quantile_sort(values, *count, sorted, sorted + periods);
    free(values);
    return sorted;
}

static double quartile_variance(const double *y, int periods, int stride, int lag)
{
    size_t count;
    Ranked *sorted = sort_series(y, periods, stride, lag, &count);
    const double spread =
        count ? quantile_of_sorted(sorted, count, 0.75) - quantile_of_sorted(sorted, count, 0.25)
              : 0;
    free(sorted);
    return pow(spread / (2 * quantile_normal(0.75)), 2);
}

double usual_variance(const double *y, int periods, int stride)
{
    return fmin(quartile_variance(y, periods, stride, 0), quartile_variance(y, periods, stride, 1));
}

double usual_autocorrelation(const double *y, int periods, int stride)
{
    const double variance = quartile_variance(y, periods, stride, 0);
    return variance > 0 ? 1 - quartile_variance(y, periods, stride, 1) / (2 * variance) : 0;
}

/* The greatest of these sorted distances that would be no move. */
static double largest_jitter(const Ranked *distance, size_t count)
{
    const size_t rank = count / 20 > LONGEST_CRISIS ? count / 20 : LONGEST_CRISIS;
    const double large = count > rank ? distance[count - 1 - rank].value : 0;
    return fmax(JITTER * large, SAME * distance[count - 1].value);
}

/* NaN unless most are the same, and some are not. */
static double rounding_at_lag(const double *y, int periods, int stride, int lag)
{
    size_t count, still = 0;
    Ranked *sorted = sort_series(y, periods, stride, lag, &count);
    double *distance = NEW(double, periods), squares = 0, variance = NAN;
    for (size_t i = 0; i < count; i++) {
        distance[i] = fabs(sorted[i].value - sorted[count / 2].value);
        squares += distance[i] * distance[i];
    }
    if (squares > 0 && isfinite(squares)) {
        quantile_sort(distance, count, sorted, sorted + periods);
        const double jitter = largest_jitter(sorted, count);
        while (sorted[still].value <= jitter)
            still++;
        const double step = quantile_of_sorted(sorted + still, count - still, 0.25);
        if (2 * still > count)
            variance = fmin(step * step / 12, squares / (double)count);
    }
    free(distance);
    free(sorted);
    return variance;
}

double rounding_variance(const double *y, int periods, int stride)
{
    const double variance =
        fmin(rounding_at_lag(y, periods, stride, 0), rounding_at_lag(y, periods, stride, 1));
    return isnan(variance) ? 0 : variance;
}
