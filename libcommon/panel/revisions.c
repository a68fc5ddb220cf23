#include "panel/revisions.h"

#include "base/memory.h"

#include <math.h>
#include <stdlib.h>

enum { FEWEST_PERIODS = 16, SETTLING_DAYS = 365 };

/* By the mean absolute deviation, so that the revisions of one crisis do not set it. */
static double robust_variance(const double *x, int count)
{
    double sum = 0, deviations = 0;
    int used = 0;
    for (int t = 0; t < count; t++)
        if (isfinite(x[t])) {
            sum += x[t];
            used++;
        }
    if (used < FEWEST_PERIODS)
        return 0;
    for (int t = 0; t < count; t++)
        deviations += isfinite(x[t]) ? fabs(x[t] - sum / used) : 0;
    return M_PI / 2 * pow(deviations / used, 2);
}

/* Adds a release to what is `known`, and returns the number of rows up to its last value. */
static int take_release(const Sheet *all, const Release *release, double *known)
{
    int end = 0;
    for (int t = 0; t < all->n_rows; t++)
        if (!isnan(sheet_value(all, t, release->column))) {
            known[t] = sheet_value(all, t, release->column);
            end = t + 1;
        }
    return end;
}

Revisions revisions_measure(const Releases *releases, const Sheet *all, const Sheet *in_force,
                            int series, Vintage vintage)
{
    double *known = NEW(double, all->n_rows);
    double *value = NEW(double, all->n_rows), *growth = NEW(double, all->n_rows);
    for (int t = 0; t < all->n_rows; t++)
        known[t] = NAN;
    int count = 0, seen = 0;
    for (const Release *r = releases->items; r < releases->items + releases->count; r++) {
        if (r->series != series || r->day > vintage_day(vintage) - SETTLING_DAYS)
            continue;
        const int end = take_release(all, r, known);
        for (int t = seen; seen > 0 && t < end; t++, count++) {
            const double now = sheet_value(in_force, t, series);
            value[count] = now - known[t];
            growth[count] =
                log(now / sheet_value(in_force, t - 1, series) * known[t - 1] / known[t]);
        }
        seen = end > seen ? end : seen;
    }
    const Revisions revisions = {robust_variance(value, count), robust_variance(growth, count)};
    free(known);
    free(value);
    free(growth);
    return revisions;
}
