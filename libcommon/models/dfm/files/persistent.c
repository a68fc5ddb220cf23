#include "models/dfm/files/persistent.h"

#include "base/memory.h"
#include "panel/aggregation.h"
#include "stats/usual_variance.h"

#include <math.h>
#include <stdlib.h>

/*
 * Of neighbouring rows. Monthly growth stays below this, and a year's sum of white noise has 0.92.
 */
static const double LEAST_AUTOCORRELATION = 0.85;

/* The share of a persistent anchor's variance that its block must explain. */
static const double LEAST_EXPLAINED = 0.8;

bool persistent_series(const Panel *panel, int series)
{
    if (panel_is_aggregated(panel, series) && aggregation_differences(panel, series) > 0)
        return false;
    const NativeSeries native = aggregation_native(panel, series);
    const double autocorrelation = usual_autocorrelation(native.values, native.count, 1);
    const Rows period = aggregation_period(panel, series, 0);
    free(native.values);
    return autocorrelation > pow(LEAST_AUTOCORRELATION, period.last - period.first + 1);
}

/* Over the rows that have both values; 0 if either is constant there. */
typedef struct {
    double correlation, mean, sd; /* the last two are of x */
} Comovement;

static Comovement comovement(const Panel *panel, int anchor, const double *x, int stride)
{
    double count = 0, mean_x = 0, mean_y = 0, xx = 0, xy = 0, yy = 0;
    for (int t = 0; t < panel->n_time; t++) {
        const double dx = x[(size_t)t * stride] - mean_x, dy = *panel_y(panel, t, anchor) - mean_y;
        if (isnan(dx + dy))
            continue;
        const double weight = count / (count + 1);
        mean_x += dx / ++count;
        mean_y += dy / count;
        xx += weight * dx * dx;
        xy += weight * dx * dy;
        yy += weight * dy * dy;
    }
    return xx * yy > 0 ? (Comovement){xy / sqrt(xx * yy), mean_x, sqrt(xx / count)}
                       : (Comovement){0};
}

/* Whether the series has a free loading on the factor. */
static bool in_block(const LoadingPattern *pattern, int series, int factor)
{
    for (int j = 0; j <= factor; j++)
        if (pattern->anchor[j] == series)
            return false;
    return !pattern->loads || pattern->loads[series * pattern->anchors + factor];
}

/*
 * The share of the anchor's variance that the sum of the block's standardised series explains, each
 * weighted by its correlation with the anchor. NaN if the anchor has no such company.
 */
static double explained_by_block(const Panel *panel, const LoadingPattern *pattern, int factor)
{
    const int anchor = pattern->anchor[factor];
    double *sum = NEW(double, panel->n_time);
    for (int i = 0; i < panel->n_series; i++) {
        if (!in_block(pattern, i, factor))
            continue;
        const Comovement member = comovement(panel, anchor, panel->y + i, panel->n_series);
        for (int t = 0; member.sd > 0 && t < panel->n_time; t++)
            if (!isnan(*panel_y(panel, t, i)))
                sum[t] += member.correlation * (*panel_y(panel, t, i) - member.mean) / member.sd;
    }
    const Comovement block = comovement(panel, anchor, sum, 1);
    free(sum);
    return block.sd > 0 ? block.correlation * block.correlation : NAN;
}

bool persistent_beyond_factor(const Panel *panel, const LoadingPattern *pattern, int factor)
{
    const int anchor = pattern->anchor[factor];
    if (panel_is_aggregated(panel, anchor))
        return persistent_series(panel, anchor);
    /* The error of a change over a year is a year's sum too, however small. */
    const bool yearly = panel->span[anchor] > 1 || panel->form[anchor] == FORM_YEARLY_GROWTH;
    if (!yearly && !persistent_series(panel, anchor))
        return false;
    const double explained = explained_by_block(panel, pattern, factor);
    return !isnan(explained) && (yearly || explained < LEAST_EXPLAINED);
}
