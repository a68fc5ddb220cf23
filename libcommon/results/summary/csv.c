#include "results/summary/csv.h"

#include "io/csv_write.h"
#include "panel/calendar.h"
#include "results/summary/aggregates.h"
#include "results/summary/periods.h"
#include "results/units.h"

#include <math.h>
#include <stdlib.h>

static void print_estimate_header(const Estimate *estimate, const char *prefix, FILE *stream)
{
    if (estimate->mean)
        fprintf(stream, "%smean,", prefix);
    if (estimate->sd)
        fprintf(stream, "%ssd,", prefix);
    for (int q = 0; estimate->quantiles && q < N_QUANTILES; q++)
        fprintf(stream, "%sq%02.0f,", prefix, 100 * QUANTILE_LEVELS[q]);
}

static void print_estimate(const Block *block, const Estimate *estimate, int quantity, FILE *stream)
{
    if (estimate->mean)
        csv_print_number(estimate->mean[quantity], stream);
    if (estimate->sd)
        csv_print_number(estimate->sd[quantity], stream);
    for (size_t q = 0; estimate->quantiles && q < N_QUANTILES; q++)
        csv_print_number(estimate->quantiles[q * block->count + quantity], stream);
}

static void print_labels(const Block *block, int quantity, FILE *stream)
{
    for (int i = 0; i < block->rank; i++) {
        const Axis *axis = &block->axes[i];
        const char *label = axis->labels.items[block_position(block, quantity, i)];
        if (axis->numbers)
            fprintf(stream, "%s,", label);
        else
            csv_print_text(label, stream);
    }
}

static void print_header(const Summary *summary, const Block *block, FILE *stream)
{
    for (int i = 0; i < block->rank; i++)
        csv_print_text(block->axes[i].days ? "date" : block->axes[i].name, stream);
    if (block == summary->missing || block->cells)
        fputs(block->cells ? "series,date,gap,published," : "series,date,gap,", stream);
    print_estimate_header(&block->estimate, "", stream);
    print_estimate_header(&block->transformed, "transformed_", stream);
    print_estimate_header(&block->level, "level_", stream);
    if (block->rhat)
        fputs("rhat,ess_bulk,ess_tail,inefficiency,converged,", stream);
    fputs("simulated\n", stream);
}

static void print_cell(const Summary *summary, int cell, FILE *stream)
{
    const Pattern *pattern = summary->pattern;
    csv_print_text(summary->panel->series.items[pattern->cell_series[cell]], stream);
    fprintf(stream, "%s,%s,",
            calendar_day_text(summary->panel->time[pattern->cell_time[cell]]).text,
            pattern_gap_name(pattern->cell_gap[cell]));
}

static void print_row(const Summary *summary, const Block *block, int quantity, FILE *stream)
{
    print_labels(block, quantity, stream);
    if (block == summary->missing)
        print_cell(summary, quantity, stream);
    if (block->cells) {
        print_cell(summary, block->cells[quantity], stream);
        csv_print_number(aggregate_published(summary, block, quantity), stream);
    }
    print_estimate(block, &block->estimate, quantity, stream);
    print_estimate(block, &block->transformed, quantity, stream);
    print_estimate(block, &block->level, quantity, stream);
    if (block->rhat) {
        csv_print_number(block->rhat[quantity], stream);
        csv_print_number(block->ess_bulk[quantity], stream);
        csv_print_number(block->ess_tail[quantity], stream);
        csv_print_number(block->inefficiency[quantity], stream);
        csv_print_number(block->converged[quantity], stream);
    }
    fprintf(stream, "%d\n", summary->simulated);
}

typedef struct {
    const Summary *summary;
    const Block *block;
} BlockTable;

static void print_block(const void *content, FILE *stream)
{
    const BlockTable *table = content;
    print_header(table->summary, table->block, stream);
    for (int quantity = 0; quantity < table->block->count; quantity++)
        print_row(table->summary, table->block, quantity, stream);
}

bool summary_write_csv(const Summary *summary, const char *folder, Error *error)
{
    bool ok = true;
    for (int i = 0; ok && i < summary->n_blocks; i++)
        ok = csv_write_file(folder, summary->blocks[i].name, print_block,
                            &(BlockTable){summary, &summary->blocks[i]}, error);
    return ok;
}

static void print_verdict(const Summary *summary, const Block *block, int quantity, FILE *stream)
{
    csv_print_number(block->rhat[quantity], stream);
    csv_print_number(block->ess_bulk[quantity], stream);
    fprintf(stream, "%d,%d", block->converged[quantity], summary->simulated);
}

void summary_print_realtime(const Summary *summary, const char *vintage, const char *panel,
                            double passed_over, FILE *stream)
{
    const Block *block = summary->factor;
    fputs("vintage,panel,date,factor,", stream);
    print_estimate_header(&block->estimate, "", stream);
    fputs("rhat,ess_bulk,converged,simulated,passed_over\n", stream);
    const int factors = block->count ? block->axes[1].length : 0;
    for (int i = summary->latest * factors; i < (summary->latest + 1) * factors; i++) {
        csv_print_text(vintage, stream);
        csv_print_text(panel, stream);
        print_labels(block, i, stream);
        print_estimate(block, &block->estimate, i, stream);
        print_verdict(summary, block, i, stream);
        if (isnan(passed_over))
            fputs(",\n", stream);
        else
            fprintf(stream, ",%.3g\n", passed_over);
    }
}

/* The last field has no comma after it. */
static void print_quoted(const Panel *panel, const PeriodEstimate *period, FILE *stream)
{
    const DrawSummary quoted = period_quoted(panel, period);
    csv_print_number(quoted.mean, stream);
    for (int q = 0; q < N_QUANTILES; q++)
        csv_print_number(quoted.quantiles[q], stream);
    fprintf(stream, "\"%s\"", units_of(panel, period->series).words);
}

void summary_print_nowcasts(const Summary *summary, const Pooling *pooling, const char *vintage,
                            const char *panel, FILE *stream)
{
    fputs("vintage,panel,period,series,date,gap,mean,sd,q05,q16,q50,q84,q95,level_mean,level_sd,"
          "level_q05,level_q16,level_q50,level_q84,level_q95,rhat,ess_bulk,converged,simulated,"
          "target,quoted,quoted_q05,quoted_q16,quoted_q50,quoted_q84,quoted_q95,unit,"
          "factor_mean,bridge_mean\n",
          stream);
    for (PeriodEstimate period = {0}; periods_next_nowcast(summary, &period);) {
        char *label = period_label(summary->panel, period.series, period.row);
        csv_print_text(vintage, stream);
        csv_print_text(panel, stream);
        csv_print_text(label, stream);
        free(label);
        print_cell(summary, period.cell, stream);
        print_estimate(period.block, period.estimate, period.quantity, stream);
        print_estimate(period.block, &period.block->level, period.quantity, stream);
        print_verdict(summary, period.block, period.quantity, stream);
        fprintf(stream, ",%d,", period.target + 1);
        print_quoted(summary->panel, &period, stream);
        summary_print_members(pooling_mean(pooling, MEMBER_FACTOR, period.cell),
                              pooling_mean(pooling, MEMBER_BRIDGE, period.cell), stream);
    }
}

void summary_print_members(double factor, double bridge, FILE *stream)
{
    if (isnan(factor))
        fputs(",,\n", stream);
    else
        fprintf(stream, ",%.8g,%.8g\n", factor, bridge);
}
