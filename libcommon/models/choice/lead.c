#include "models/choice/lead.h"

#include "base/memory.h"
#include "models/choice/monthly.h"
#include "panel/statistics.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { FEWEST_PERIODS = 8 };

/* A series that moves against the target, as unemployment does, would turn the factor over. */
static const double CONTRARY = 0.75;

/* A series outside the components may still lead, if no other moves with the target. */
static const double BARELY_EXPLAINED = 0.02;

/* Sizes of correlations. */
static const double SLIGHT = 0.3, CLOSE = 0.7;

/*
 * [row] a series added up with the target's weights, in the rows that have a value of the target.
 * Changes over a year overlap, and any two trends are correlated, so those are differenced.
 */
static double *as_target(const Panel *panel, int target, int series)
{
    double *sums = NEW(double, panel->n_time), before = NAN;
    for (int t = 0; t < panel->n_time; t++) {
        sums[t] = NAN;
        if (!panel_has_value(panel, t, target))
            continue;
        const double sum = panel_is_aggregated(panel, series)
                               ? *panel_published(panel, t, series)
                               : weighted_sum(panel, series, aggregation_weights(panel, target, t));
        sums[t] = panel->span[target] > 1 ? sum - before : sum;
        before = sum;
    }
    return sums;
}

/* A new array. */
static double *clipped(const double *values, int count)
{
    double *copy = memcpy(NEW(double, count), values, (size_t)count * sizeof *values);
    statistics_clip(copy, count);
    return copy;
}

static double ordinary_correlation(const double *x, const double *y, int count)
{
    double *inner_x = clipped(x, count), *inner_y = clipped(y, count);
    const double correlation = statistics_correlation(inner_x, inner_y, count, FEWEST_PERIODS);
    free(inner_x);
    free(inner_y);
    return correlation;
}

static double fisher(double correlation)
{
    return atanh(copysign(fmin(fabs(correlation), 1 - DBL_EPSILON), correlation));
}

/*
 * Two standard errors below the size of the correlations' mean, by Fisher's transformation. One
 * crisis must not decide, so the first leaves the extremes aside. But the second counts them: if
 * the anchor sat out the target's greatest fall, the factor may follow either, and each is a mode.
 */
static double lower_bound(double ordinary, double overall, int periods)
{
    return tanh(fabs(fisher(ordinary) + fisher(overall)) / 2 - 2 / sqrt(periods - 3));
}

/* A factor that no other series shares would leave its anchor. */
static double companionship(const Screened *data, int series)
{
    double first = 0, second = 0;
    for (int i = 0; i < data->series; i++)
        if (i != series && data->core[i]) {
            const double size = fabs(screened_correlation(data, series, i));
            second = fmax(second, fmin(first, size));
            first = fmax(first, size);
        }
    return (first + second) / 2;
}

Lead lead_measure(const Panel *panel, int target, const Screened *data)
{
    const int n = panel->n_series, rows = panel->n_time;
    Lead lead = {.series = -1, .correlation = NEW(double, n), .merit = NEW(double, n)};
    double *published = as_target(panel, target, target);
    for (int i = 0; i < n; i++) {
        double *sums = as_target(panel, target, i);
        const double ordinary = lead.correlation[i] = ordinary_correlation(sums, published, rows);
        const double overall = statistics_correlation(sums, published, rows, FEWEST_PERIODS);
        if (data->core[i] && !data->barred[i] && !isnan(ordinary))
            lead.merit[i] = lower_bound(ordinary, overall, statistics_count(sums, rows)) *
                            sqrt(data->quality[i]) * (ordinary < 0 ? CONTRARY : 1);
        free(sums);
    }
    free(published);
    return lead;
}

void lead_choose(Lead *lead, const Screened *data, const Components *components)
{
    double most = 0;
    for (int i = 0; i < data->series; i++) {
        if (lead->merit[i] <= most)
            continue;
        const double explained = fmax(components_explain(components, i), BARELY_EXPLAINED);
        const double score = lead->merit[i] * sqrt(companionship(data, i) * explained);
        if (score > most) {
            most = score;
            lead->series = i;
        }
    }
}

void lead_free(Lead *lead)
{
    free(lead->correlation);
    free(lead->merit);
}

bool lead_has_rival(const Lead *lead, const Screened *data, int series)
{
    if (lead->series < 0 || fabs(lead->correlation[series]) >= SLIGHT ||
        fabs(screened_correlation(data, series, lead->series)) >= SLIGHT)
        return false;
    for (int i = 0; i < data->series; i++)
        if (i != series && data->core[i] && fabs(screened_correlation(data, series, i)) >= CLOSE)
            return true;
    return false;
}
