#include "results/summary/text.h"

#include "panel/aggregation.h"
#include "panel/calendar.h"

#include <math.h>
#include <stdlib.h>

enum { MOST_SPANS = 6 };

/* A cell with a posterior sd above this many of its series' has a mean that a few draws decide. */
enum { WIDEST_USABLE = 10 };

static void print_position(const Axis *axis, int position, FILE *stream)
{
    if (axis->days)
        fputs(calendar_month_text(axis->days[position]).text, stream);
    else if (axis->numbers)
        fprintf(stream, "%s %s", axis->name, axis->labels.items[position]);
    else
        fputs(axis->labels.items[position], stream);
}

static void print_quantity(const Summary *summary, const Block *block, int quantity, FILE *stream)
{
    fputs(block->name, stream);
    if (block == summary->missing) {
        const Pattern *pattern = summary->pattern;
        fprintf(stream, " (%s, %s)", summary->panel->series.items[pattern->cell_series[quantity]],
                calendar_month_text(summary->panel->time[pattern->cell_time[quantity]]).text);
    } else if (block->rank > 0) {
        for (int axis = 0; axis < block->rank; axis++) {
            fputs(axis ? ", " : " (", stream);
            print_position(&block->axes[axis], block_position(block, quantity, axis), stream);
        }
        fputc(')', stream);
    }
    if (isnan(block->rhat[quantity]))
        fputs(" has no R-hat; chain means", stream);
    else
        fprintf(stream, " has R-hat %.3f; chain means", block->rhat[quantity]);
    for (size_t chain = 0; chain < (size_t)block->chains; chain++)
        fprintf(stream, " %.4g", block->chain_mean[chain * block->count + quantity]);
    fputc('\n', stream);
}

static void print_counts(const Summary *summary, FILE *stream)
{
    fprintf(stream, "not converged (R-hat not below %g):", summary->rhat_limit);
    const char *separator = " ";
    for (int i = 0; i < summary->n_blocks; i++) {
        const Block *block = &summary->blocks[i];
        const int unconverged = block_unconverged(block);
        if (unconverged) {
            fprintf(stream, "%s%s %d of %d", separator, block->name, unconverged, block->count);
            separator = ", ";
        }
    }
    fputs("; raise --warmup and --draws, or report these as unsettled\n", stream);
}

static bool month_converged(const Block *factor, int month)
{
    const int factors = factor->axes[1].length;
    return factor->converged[block_worst(factor, month * factors, factors)];
}

/* Runs of months in which some factor did not converge, newest first. */
static void print_months(const Block *factor, FILE *stream)
{
    const Axis *time = &factor->axes[0];
    int spans = 0, unlisted = 0;
    fputs("factors not converged in ", stream);
    for (int month = time->length - 1; month >= 0; month--) {
        if (month_converged(factor, month))
            continue;
        const int last = month;
        while (month > 0 && !month_converged(factor, month - 1))
            month--;
        if (spans == MOST_SPANS) {
            unlisted += last - month + 1;
            continue;
        }
        fputs(spans++ ? ", " : "", stream);
        print_position(time, month, stream);
        if (month < last) {
            fputs(" to ", stream);
            print_position(time, last, stream);
        }
    }
    if (unlisted)
        fprintf(stream, " and %d earlier months", unlisted);
    fputc('\n', stream);
}

static void print_worst(const Summary *summary, FILE *stream)
{
    const Block *worst_block = NULL;
    int worst = 0;
    for (int i = 0; i < summary->n_blocks; i++) {
        const Block *block = &summary->blocks[i];
        if (!block_unconverged(block))
            continue;
        const int quantity = block_worst(block, 0, block->count);
        if (!worst_block || block->rhat[quantity] > worst_block->rhat[worst]) {
            worst_block = block;
            worst = quantity;
        }
    }
    fputs("worst: ", stream);
    if (worst_block)
        print_quantity(summary, worst_block, worst, stream);
}

/* Every factor that did not converge in the latest month, or else the one that came closest. */
static void print_latest(const Summary *summary, const char *prefix, FILE *stream)
{
    const Block *block = summary->factor;
    const int factors = block->axes[1].length, first = summary->latest * factors;
    const int worst = block_worst(block, first, factors);
    for (int i = first; i < first + factors; i++)
        if (i == worst || !block->converged[i]) {
            fprintf(stream, "%slatest month %s: ", prefix,
                    block->converged[i] ? "converged; at worst" : "not converged");
            print_quantity(summary, block, i, stream);
        }
}

/* Of the series' cells, in the units of /panel/y. */
static double series_sd(const Panel *panel, int series)
{
    const NativeSeries native = aggregation_native(panel, series);
    double count = 0, mean = 0, squares = 0;
    for (int t = 0; t < native.count; t++) {
        const double deviation = native.values[t] - mean;
        if (isnan(deviation))
            continue;
        mean += deviation / ++count;
        squares += deviation * (native.values[t] - mean);
    }
    free(native.values);
    return squares > 0 ? sqrt(squares / (count - 1) / native.weight_squares) : NAN;
}

void summary_print_unusable_means(const Summary *summary, const char *prefix, FILE *stream)
{
    const Pattern *pattern = summary->pattern;
    int cells = 0, series = 0, worst = 0;
    double widest = 0;
    for (int i = 0; i < summary->panel->n_series; i++) {
        const int before = cells;
        const double sd = series_sd(summary->panel, i);
        for (int cell = pattern->first_cell[i]; cell < pattern->first_cell[i + 1]; cell++) {
            const double width = summary->missing->estimate.sd[cell] / sd;
            cells += width > WIDEST_USABLE;
            worst = width > widest ? cell : worst;
            widest = fmax(width, widest);
        }
        series += cells > before;
    }
    if (cells > 0)
        fprintf(stream,
                "%sthe mean is unusable in %d of the missing cells, in %d series: their posterior "
                "sd is over %d times their series' (%s, %s: %.0f times); use the median, q50\n",
                prefix, cells, series, WIDEST_USABLE,
                summary->panel->series.items[pattern->cell_series[worst]],
                calendar_month_text(summary->panel->time[pattern->cell_time[worst]]).text, widest);
}

void summary_print_warnings(const Summary *summary, const char *prefix, FILE *stream)
{
    if (summary->missing)
        summary_print_unusable_means(summary, prefix, stream);
    if (summary_converged(summary, SCOPE_ALL))
        return;
    fputs(prefix, stream);
    print_counts(summary, stream);
    if (summary->factor && block_unconverged(summary->factor)) {
        fputs(prefix, stream);
        print_months(summary->factor, stream);
    }
    fputs(prefix, stream);
    print_worst(summary, stream);
    if (summary->factor)
        print_latest(summary, prefix, stream);
}
