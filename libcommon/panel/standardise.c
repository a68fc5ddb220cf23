#include "panel/standardise.h"

#include "panel/statistics.h"

#include <math.h>

static const double OUTLIER_RANGES = 10;

/* Below this ratio of spread to mean, all that varies is rounding error. */
static const double LEAST_RELATIVE_SPREAD = 1e-10;

void remove_outliers(double *values, int count)
{
    const double median = statistics_quantile(values, count, 0.5);
    const double range =
        statistics_quantile(values, count, 0.75) - statistics_quantile(values, count, 0.25);
    /* With no range, the rule would remove every movement of the series. */
    for (int t = 0; range > 0 && t < count; t++)
        if (fabs(values[t] - median) > OUTLIER_RANGES * range)
            values[t] = NAN;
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
