#include "models/choice/monthly.h"

#include "base/memory.h"
#include "panel/calendar.h"

#include <math.h>
#include <stdlib.h>

enum { FEWEST_MONTHS = 24 };

double weighted_sum(const Panel *panel, int series, Weights weights)
{
    double sum = weights.first < 0 ? NAN : 0;
    for (int k = 0; weights.first >= 0 && k < weights.count; k++)
        sum += weights.weight[k] * *panel_y(panel, weights.first + k, series);
    free(weights.weight);
    return sum;
}

static bool has_monthly_series(const Panel *panel)
{
    for (int i = 0; i < panel->n_series; i++) {
        int months = 0;
        for (int t = 0; panel->frequency[i] == MONTHLY && t < panel->n_time; t++)
            months += panel_has_value(panel, t, i);
        if (months >= FEWEST_MONTHS)
            return true;
    }
    return false;
}

/* `averaged` is the panel as if all its series were monthly averages. */
static void view_series(Panel *view, const Panel *panel, const Panel *averaged, int i)
{
    const bool quarterly = panel->frequency[i] == QUARTERLY;
    view->tcode[i] = panel->tcode[i];
    view->form[i] = panel->form[i];
    view->span[i] = panel->span[i];
    view->aggregation[i] = quarterly ? panel->aggregation[i] : AGGREGATION_NONE;
    view->frequency[i] = quarterly ? QUARTERLY : 0;
    for (int t = aggregation_period(averaged, i, 0).last, month = 0; t < panel->n_time;
         t = aggregation_period(averaged, i, t + 1).last, month++)
        *(quarterly ? panel_published : panel_y)(view, month, i) =
            panel_is_aggregated(panel, i)
                ? *panel_published(panel, t, i)
                : weighted_sum(panel, i, aggregation_weights(averaged, i, t));
}

Panel *monthly_view(const Panel *panel)
{
    if (panel_frequency(panel) != WEEKLY || !has_monthly_series(panel))
        return NULL;
    const int first = calendar_month_of(panel->time[0]), n = panel->n_series;
    Panel *view = panel_new(calendar_month_of(panel->time[panel->n_time - 1]) - first + 1, n);
    for (int month = 0; month < view->n_time; month++)
        view->time[month] = calendar_first_day(first + month);
    Panel averaged = *panel;
    averaged.aggregation = NEW(int, n);
    averaged.frequency = NEW(int, n);
    for (int i = 0; i < n; i++) {
        averaged.aggregation[i] = AGGREGATION_AVERAGE;
        averaged.frequency[i] = MONTHLY;
        view_series(view, panel, &averaged, i);
    }
    free(averaged.aggregation);
    free(averaged.frequency);
    return view;
}
