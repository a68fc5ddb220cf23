#include "models/choice/lead.h"

#include "base/memory.h"
#include "models/choice/monthly.h"
#include "panel/statistics.h"

#include <math.h>
#include <stdlib.h>

enum { FEWEST_PERIODS = 8 };

/* A series that moves against the target, as unemployment does, would turn the factor over. */
static const double CONTRARY = 0.75;

/* Sizes of correlations. */
static const double SLIGHT = 0.3, CLOSE = 0.7;

/*
 * [row] a series added up with the target's weights, in the rows that have a value of the target.
 * Changes over a year overlap, and any two trends are correlated, so those are differenced. The
 * extremes are clipped, so that one crisis does not decide.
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
    statistics_clip(sums, panel->n_time);
    return sums;
}

/* Two standard errors below the correlation's size, by Fisher's transformation; or NaN. */
static double lower_bound(double correlation, int periods)
{
    return tanh(atanh(fmin(fabs(correlation), 1)) - 2 / sqrt(periods - 3));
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

Lead lead_find(const Panel *panel, int target, const Screened *data)
{
    Lead lead = {.series = -1, .correlation = NEW(double, panel->n_series)};
    double *published = as_target(panel, target, target), most = 0;
    for (int i = 0; i < panel->n_series; i++) {
        double *sums = as_target(panel, target, i);
        const double correlation = lead.correlation[i] =
            statistics_correlation(sums, published, panel->n_time, FEWEST_PERIODS);
        double score = lower_bound(correlation, statistics_count(sums, panel->n_time)) *
                       sqrt(data->quality[i]) * (correlation < 0 ? CONTRARY : 1);
        free(sums);
        if (!data->core[i] || data->barred[i] || isnan(correlation) || score <= most)
            continue;
        score *= sqrt(companionship(data, i));
        if (score > most) {
            most = score;
            lead.series = i;
        }
    }
    free(published);
    return lead;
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
