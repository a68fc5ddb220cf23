#include "report/history/rows.h"

#include "io/csv_write.h"
#include "results/summary/csv.h"

static void print_header(FILE *stream)
{
    fputs("vintage,series,period,mean,sd,", stream);
    for (int q = 0; q < N_QUANTILES; q++)
        fprintf(stream, "q%02.0f,", 100 * QUANTILE_LEVELS[q]);
    fputs("change,", stream);
    for (NewsPart part = 0; part < NEWS_PARTS; part++)
        csv_print_text(NEWS_PART_NAMES[part], stream);
    fputs("refit_due,fit_vintage,units,converged,simulated,factor_mean,bridge_mean\n", stream);
}

static void print_estimate(DrawSummary quoted, FILE *stream)
{
    csv_print_number(quoted.mean, stream);
    csv_print_number(quoted.sd, stream);
    for (int q = 0; q < N_QUANTILES; q++)
        csv_print_number(quoted.quantiles[q], stream);
}

void history_print_rows(const Standing *standing, const char *vintage, FILE *stream)
{
    const Panel *panel = standing->periods->panel;
    const UpdateRecord *update = &standing->update;
    print_header(stream);
    for (PeriodEstimate period = {0}; standing_next(standing, &period);) {
        const Units units = units_of(panel, period.series);
        const NowcastMove move = move_of_period(standing->news, panel, &period);
        csv_print_text(vintage, stream);
        csv_print_text(panel->series.items[period.series], stream);
        csv_print_text(period_text(panel, period.series, period.row).text, stream);
        print_estimate(period_quoted(panel, &period), stream);
        csv_print_number(move.change, stream);
        for (NewsPart part = 0; part < NEWS_PARTS; part++)
            csv_print_number(move.part[part], stream);
        fprintf(stream, "%d,", update->refit_due != NULL);
        csv_print_text(update->fit_vintage ? update->fit_vintage : vintage, stream);
        csv_print_text(units.words, stream);
        fprintf(stream, "%d,%d", period.block->converged[period.quantity],
                standing->periods->simulated);
        summary_print_members(
            units_show(units, pooling_mean(&standing->pooling, MEMBER_FACTOR, period.cell)),
            units_show(units, pooling_mean(&standing->pooling, MEMBER_BRIDGE, period.cell)),
            stream);
    }
}
