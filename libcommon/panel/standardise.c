#include "panel/standardise.h"

#include "base/memory.h"

#include <math.h>
#include <stdlib.h>

static const double OUTLIER_RANGES = 10;

/* Below this ratio of spread to mean, all that varies is rounding error. */
static const double LEAST_RELATIVE_SPREAD = 1e-10;

static int ascending(const void *a, const void *b)
{
    const double x = *(const double *)a, y = *(const double *)b;
    return (x > y) - (x < y);
}

/* The k-th of n values is the (k - 1/2) / n quantile, as in MATLAB. */
static double midpoint_quantile(const double *sorted, int count, double probability)
{
    const double position = fmin(fmax(probability * count - 0.5, 0), count - 1);
    const double below = sorted[(int)floor(position)], above = sorted[(int)ceil(position)];
    return below + (position - floor(position)) * (above - below);
}

void remove_outliers(double *values, int count)
{
    double *sorted = NEW(double, count);
    int n = 0;
    for (int t = 0; t < count; t++)
        if (!isnan(values[t]))
            sorted[n++] = values[t];
    if (n > 0) {
        qsort(sorted, (size_t)n, sizeof *sorted, ascending);
        const double median = midpoint_quantile(sorted, n, 0.5);
        const double range =
            midpoint_quantile(sorted, n, 0.75) - midpoint_quantile(sorted, n, 0.25);
        /* With no range, the rule would remove every movement of the series. */
        for (int t = 0; range > 0 && t < count; t++)
            if (fabs(values[t] - median) > OUTLIER_RANGES * range)
                values[t] = NAN;
    }
    free(sorted);
}

bool standardise(double *values, int count, double *center, double *scale, Error *error)
{
    int n = 0;
    double mean = 0, squares = 0;
    for (int t = 0; t < count; t++) {
        if (isnan(values[t]))
            continue;
        const double step = values[t] - mean; /* Welford's update */
        mean += step / ++n;
        squares += step * (values[t] - mean);
    }
    if (n < 2)
        return FAIL(error, "has %s in the sample", n ? "only one value" : "no values");
    *center = mean;
    *scale = sqrt(squares / (n - 1));
    if (!isfinite(*scale))
        return FAIL(error, "has values too large to standardise");
    if (*scale <= LEAST_RELATIVE_SPREAD * fabs(mean))
        return FAIL(error, "is constant once transformed");
    for (int t = 0; t < count; t++)
        values[t] = (values[t] - mean) / *scale;
    return true;
}
