#include "results/summary/text.h"

#include "results/summary/periods.h"
#include "results/units.h"

#include <math.h>
#include <stdlib.h>

static void print_cell(double value, int width, int decimals, FILE *stream)
{
    if (isnan(value))
        fprintf(stream, " %*s", width, "-");
    else
        fprintf(stream, " %*.*f", width, decimals, value);
}

static void print_headings(FILE *stream)
{
    fprintf(stream, " %8s %7s", "mean", "sd");
    for (int q = 0; q < N_QUANTILES; q++)
        fprintf(stream, " %6.0f%%", 100 * QUANTILE_LEVELS[q]);
    fprintf(stream, " %6s %6s\n", "R-hat", "ESS");
}

static DrawSummary figures_of(const Block *block, int i)
{
    DrawSummary figures = {.mean = block->estimate.mean[i], .sd = block->estimate.sd[i]};
    for (size_t q = 0; q < N_QUANTILES; q++)
        figures.quantiles[q] = block->estimate.quantiles[q * block->count + i];
    return figures;
}

static void print_figures(DrawSummary figures, int decimals, FILE *stream)
{
    print_cell(figures.mean, 8, decimals, stream);
    print_cell(figures.sd, 7, decimals, stream);
    for (size_t q = 0; q < N_QUANTILES; q++)
        print_cell(figures.quantiles[q], 7, decimals, stream);
}

static void end_row(const Block *block, int i, const char *unit, FILE *stream)
{
    print_cell(block->rhat[i], 6, 3, stream);
    print_cell(block->ess_bulk[i], 6, 0, stream);
    fprintf(stream, "%s%s%s\n", *unit ? "  " : "", unit,
            block->converged[i] ? "" : "  not converged");
}

static void print_latest(const Summary *summary, FILE *stream)
{
    const Block *block = summary->factor;
    const int factors = block->axes[1].length;
    fprintf(stream, "Factors in %.7s\n%6s", block->axes[0].labels.items[summary->latest], "factor");
    print_headings(stream);
    for (int factor = 0; factor < factors; factor++) {
        fprintf(stream, "%6s", block->axes[1].labels.items[factor]);
        print_figures(figures_of(block, summary->latest * factors + factor), 2, stream);
        end_row(block, summary->latest * factors + factor, "", stream);
    }
    fputc('\n', stream);
}

static void print_nowcast(const Summary *summary, const PeriodEstimate *period, FILE *stream)
{
    const DrawSummary quoted = period_quoted(summary->panel, period);
    char *label = period_label(summary->panel, period->series, period->row);
    fprintf(stream, "%-17s", label);
    free(label);
    print_figures(quoted, quoted.sd < 0.1 ? 4 : 2, stream);
    end_row(period->block, period->quantity, units_of(summary->panel, period->series).words,
            stream);
}

/* The targets in their order, and then the other series. */
static void print_nowcasts(const Summary *summary, FILE *stream)
{
    int printed = 0;
    for (int k = 0; k <= summary->targets.count; k++)
        for (PeriodEstimate period = {0}; periods_next_nowcast(summary, &period);) {
            if (period.target != (k < summary->targets.count ? k : -1))
                continue;
            if (printed++ == 0) {
                fprintf(stream, "%-17s", "not yet published");
                print_headings(stream);
            }
            print_nowcast(summary, &period, stream);
        }
    if (printed)
        fputc('\n', stream);
}

static void print_trends(const Summary *summary, FILE *stream)
{
    const Block *block = summary->trend_growth;
    const int row = panel_latest_row(summary->panel, block->axes[0].length);
    const int count = block->axes[1].length;
    fprintf(stream, "trend in %-8.7s", block->axes[0].labels.items[row]);
    print_headings(stream);
    for (int j = 0, i = row * count; j < count; j++, i++) {
        fprintf(stream, "%-17s", block->axes[1].labels.items[j]);
        const int series = panel_find_series(summary->panel, block->axes[1].labels.items[j]);
        print_figures(figures_of(block, i), 2, stream);
        end_row(summary->trend, i, units_of(summary->panel, series).words, stream);
    }
    fputc('\n', stream);
}

static void print_mixing(const Block *block, FILE *stream)
{
    const Spread spread = block_inefficiency(block);
    fprintf(stream, "%-19s %10d", block->name, block->count);
    print_cell(spread.median, 8, 1, stream);
    print_cell(spread.q95, 8, 1, stream);
    print_cell(spread.maximum, 8, 1, stream);
    print_cell(block->rhat[block_worst(block, 0, block->count)], 9, 3, stream);
    fprintf(stream, " %11d\n", block_unconverged(block));
}

void summary_print_table(const Summary *summary, FILE *stream)
{
    if (summary->simulated)
        fputs("SIMULATED DATA. ", stream);
    if (*summary->vintage)
        fprintf(stream, "Vintage %s: ", summary->vintage);
    fprintf(stream, "%d chains of %d draws\n\n", summary->blocks[0].chains,
            summary->blocks[0].draws);
    if (summary->factor)
        print_latest(summary, stream);
    print_nowcasts(summary, stream);
    if (summary->trend_growth)
        print_trends(summary, stream);
    fprintf(stream, "%-30s %26s\n", "", "inefficiency, in sweeps");
    fprintf(stream, "%-19s %10s %8s %8s %8s %9s %11s\n", "block", "quantities", "median", "95%",
            "maximum", "max R-hat", "unconverged");
    for (int i = 0; i < summary->n_blocks; i++)
        if (summary->blocks[i].rhat && summary->blocks[i].count > 0)
            print_mixing(&summary->blocks[i], stream);
}
