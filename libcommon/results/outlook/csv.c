#include "results/outlook/csv.h"

#include "io/csv_write.h"
#include "io/origin.h"
#include "results/summary/periods.h"

#include <stdlib.h>

static void print_key(const OutlookRow *row, const Panel *panel, FILE *stream)
{
    csv_print_text(panel->series.items[row->series], stream);
    csv_print_text(outlook_period_text(row).text, stream);
    csv_print_text(measure_name(panel, row->series, row->measure), stream);
    csv_print_text(measure_units(panel, row->series, row->frequency, row->measure).words, stream);
}

static void print_estimate(const OutlookRow *row, FILE *stream)
{
    csv_print_number(row->mean, stream);
    for (int q = 0; q < N_QUANTILES; q++)
        csv_print_number(row->quantiles[q], stream);
}

static void head_probabilities(const Outlook *outlook, const char *prefix, FILE *stream)
{
    fprintf(stream, "%sbelow_zero,%stwo_falls,%stwo_falls_by_then,", prefix, prefix, prefix);
    for (int k = 0; k < outlook->thresholds.count; k++) {
        char *heading = memory_format("%s%s", prefix, outlook->thresholds.items[k]);
        csv_print_text(heading, stream);
        free(heading);
    }
}

static void print_probabilities(const Outlook *outlook, int row, FILE *stream)
{
    csv_print_number(outlook->rows[row].below_zero, stream);
    csv_print_number(outlook->rows[row].two_falls, stream);
    csv_print_number(outlook->rows[row].two_falls_by_then, stream);
    for (int k = 0; k < outlook->thresholds.count; k++)
        csv_print_number(outlook->probability[row * outlook->thresholds.count + k], stream);
}

#define ORIGIN_HEADER "last_published,vintage,simulated\n"

static void print_origin(const OutlookRow *row, const Panel *panel, const Origin *origin,
                         FILE *stream)
{
    const int last = period_last_published(panel, row->series);
    csv_print_text(period_text(panel, row->series, last).text, stream);
    csv_print_text(origin->vintage ? origin->vintage : "", stream);
    fprintf(stream, "%d\n", origin->simulated);
}

void outlook_print(const Outlook *outlook, const Panel *panel, const Store *store, FILE *stream)
{
    Origin origin = origin_read(store);
    fputs("series,period,measure,unit,mean,q05,q16,q50,q84,q95,", stream);
    head_probabilities(outlook, "", stream);
    fputs(ORIGIN_HEADER, stream);
    for (int k = 0; k < outlook->count; k++) {
        print_key(&outlook->rows[k], panel, stream);
        print_estimate(&outlook->rows[k], stream);
        print_probabilities(outlook, k, stream);
        print_origin(&outlook->rows[k], panel, &origin, stream);
    }
    origin_free(&origin);
}

void outlook_print_comparison(const Outlook sides[N_SIDES], const Panel *panel, const Store *store,
                              FILE *stream)
{
    const Outlook *baseline = &sides[SIDE_BASELINE], *scenario = &sides[SIDE_SCENARIO];
    Origin origin = origin_read(store);
    fputs("series,period,measure,unit,baseline,scenario,difference,difference_q05,difference_q16,"
          "difference_q50,difference_q84,difference_q95,",
          stream);
    head_probabilities(baseline, "baseline_", stream);
    head_probabilities(scenario, "scenario_", stream);
    fputs(ORIGIN_HEADER, stream);
    for (int k = 0; k < scenario->count; k++) {
        print_key(&scenario->rows[k], panel, stream);
        csv_print_number(baseline->rows[k].mean, stream);
        csv_print_number(scenario->rows[k].mean, stream);
        print_estimate(&sides[SIDE_DIFFERENCE].rows[k], stream);
        print_probabilities(baseline, k, stream);
        print_probabilities(scenario, k, stream);
        print_origin(&scenario->rows[k], panel, &origin, stream);
    }
    origin_free(&origin);
}
