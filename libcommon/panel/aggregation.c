#include "panel/aggregation.h"

#include "base/memory.h"
#include "panel/calendar.h"
#include "panel/tcode.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* The first row that is dated in `month` or later. */
static int first_row_from(const Panel *panel, int month)
{
    if (panel_frequency(panel) == WEEKLY)
        return (int)ceil((calendar_first_day(month) - panel->time[0]) / 7.0);
    return month - calendar_month_of(panel->time[0]);
}

Rows aggregation_period(const Panel *panel, int series, int row)
{
    if (!panel_is_aggregated(panel, series))
        return (Rows){row, row};
    const int month = panel_frequency(panel) == WEEKLY ? calendar_month_of(panel->time[0] + 7 * row)
                                                       : calendar_month_of(panel->time[0]) + row;
    const int months = MONTHLY / panel->frequency[series], first = month - month % months;
    return (Rows){first_row_from(panel, first), first_row_from(panel, first + months) - 1};
}

int aggregation_row_before(const Panel *panel, int series, int row, int periods)
{
    for (int k = 0; k < periods; k++)
        row = aggregation_period(panel, series, row).first - 1;
    return row;
}

int aggregation_differences(const Panel *panel, int series)
{
    if (panel->form[series] == FORM_YEARLY_GROWTH)
        return panel_is_aggregated(panel, series);
    return panel->span[series] > 1 ? 0 : tcode_lags(panel->tcode[series]);
}

Rows aggregation_measured(const Panel *panel, int series, int row)
{
    const Rows period = aggregation_period(panel, series, row);
    return panel->aggregation[series] == AGGREGATION_STOCK ? (Rows){period.last, period.last}
                                                           : period;
}

static double distance(Rows earlier, Rows later)
{
    return (later.first + later.last - earlier.first - earlier.last) / 2.0;
}

/* From weights that sum to 0 on a path, to the weights on its first differences. */
static void sum_by_parts(Weights *weights)
{
    for (int k = weights->count - 2; k >= 1; k--)
        weights->weight[k] += weights->weight[k + 1];
    weights->first++;
    weights->count--;
    memmove(weights->weight, weights->weight + 1, (size_t)weights->count * sizeof(double));
}

Weights aggregation_across(const Panel *panel, int series, const int *rows, double *coefficients)
{
    const int d = aggregation_differences(panel, series);
    Rows measured[PANEL_LEAD + 1] = {0};
    for (int j = 0; j <= d; j++)
        measured[j] = aggregation_measured(panel, series, rows[j]);

    /* A divided difference: it is 0 on a constant, and for d = 2 on a straight line. */
    coefficients[d] = 1;
    if (d == 2)
        coefficients[0] = distance(measured[1], measured[2]) / distance(measured[0], measured[1]);
    if (d > 0)
        coefficients[d - 1] = d == 2 ? -1 - coefficients[0] : -1;

    const int count = measured[d].last - measured[0].first + 1;
    Weights weights = {measured[0].first, count, NEW(double, count)};
    for (int j = 0; j <= d; j++)
        for (int t = measured[j].first; t <= measured[j].last; t++)
            weights.weight[t - weights.first] =
                coefficients[j] / (measured[j].last - measured[j].first + 1);
    for (int j = 0; j < d; j++)
        sum_by_parts(&weights);
    return weights;
}

Weights aggregation_weights(const Panel *panel, int series, int row)
{
    int rows[PANEL_LEAD + 1] = {0};
    for (int j = aggregation_differences(panel, series); j >= 0; j--) {
        rows[j] = row;
        row = aggregation_row_before(panel, series, row, panel->span[series]);
    }
    double coefficients[PANEL_LEAD + 1];
    return aggregation_across(panel, series, rows, coefficients);
}

static void add_period(NativeSeries *native, const Panel *panel, int series, int last_row)
{
    const Weights weights = aggregation_weights(panel, series, last_row);
    double sum = 0;
    for (int k = 0; k < weights.count; k++) {
        sum += weights.weight[k];
        native->weight_squares += weights.weight[k] * weights.weight[k];
    }
    free(weights.weight);
    native->weight_sum += sum;
    native->values[native->count++] =
        panel_is_aggregated(panel, series)
            ? (*panel_published(panel, last_row, series) - sum * panel->center[series]) /
                  panel->scale[series]
            : *panel_y(panel, last_row, series);
}

NativeSeries aggregation_native(const Panel *panel, int series)
{
    NativeSeries native = {.values = NEW(double, panel->n_time)};
    for (int t = aggregation_period(panel, series, 0).last; t < panel->n_time;
         t = aggregation_period(panel, series, t + 1).last)
        add_period(&native, panel, series, t);
    native.weight_sum /= fmax(native.count, 1);
    native.weight_squares /= fmax(native.count, 1);
    return native;
}
