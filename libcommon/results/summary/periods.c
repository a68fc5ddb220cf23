#include "results/summary/periods.h"

#include "panel/calendar.h"
#include "panel/frequency.h"
#include "results/units.h"

static int count_of(const Block *block)
{
    return block ? block->count : 0;
}

bool periods_next(const Summary *summary, PeriodEstimate *period)
{
    const int sums = count_of(summary->aggregate);
    while (period->visited < sums + count_of(summary->missing)) {
        const bool is_sum = period->visited < sums;
        period->block = is_sum ? summary->aggregate : summary->missing;
        period->estimate = is_sum ? &period->block->estimate : &period->block->transformed;
        period->quantity = period->visited++ - (is_sum ? 0 : sums);
        period->cell = is_sum ? period->block->cells[period->quantity] : period->quantity;
        period->series = summary->pattern->cell_series[period->cell];
        period->row = summary->pattern->cell_time[period->cell];
        period->target = targets_find(&summary->targets, period->series);
        const bool wanted = period->target >= 0 || period->of_any_series;
        if (is_sum || (wanted && !panel_is_aggregated(summary->panel, period->series)))
            return true;
    }
    return false;
}

bool periods_next_nowcast(const Summary *summary, PeriodEstimate *period)
{
    while (periods_next(summary, period))
        if (summary->pattern->cell_gap[period->cell] == GAP_EDGE)
            return true;
    return false;
}

double period_quantile(const PeriodEstimate *period, int level)
{
    return period->estimate->quantiles[(size_t)level * period->block->count + period->quantity];
}

DrawSummary period_quoted(const Panel *panel, const PeriodEstimate *period)
{
    DrawSummary summary = {.mean = period->estimate->mean[period->quantity],
                           .sd = period->estimate->sd[period->quantity]};
    for (int q = 0; q < N_QUANTILES; q++)
        summary.quantiles[q] = period_quantile(period, q);
    return units_show_summary(units_of(panel, period->series), summary);
}

int period_last_month(const Panel *panel, int series, int row)
{
    const int month = calendar_month_of(panel->time[row]);
    return panel_series_frequency(panel, series) == QUARTERLY ? month - month % 3 + 2 : month;
}

double period_published(const Panel *panel, int series, int row)
{
    return panel_is_aggregated(panel, series)
               ? *panel_published(panel, row, series)
               : *panel_y(panel, row, series) * panel->scale[series] + panel->center[series];
}

int period_last_published(const Panel *panel, int series)
{
    int row = panel->n_time - 1;
    while (row > 0 && !panel_is_published(panel, row, series))
        row--;
    return row;
}

DateText period_text(const Panel *panel, int series, int row)
{
    return period_text_of_day(panel_series_frequency(panel, series), panel->time[row]);
}

char *period_label(const Panel *panel, int series, int row)
{
    return memory_format("%s %s", panel->series.items[series],
                         period_text(panel, series, row).text);
}
