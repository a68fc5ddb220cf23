#include "results/summary/aggregates.h"

#include "io/limits.h"
#include "panel/aggregation.h"
#include "panel/calendar.h"
#include "panel/levels.h"
#include "panel/tcode.h"
#include "results/summary/periods.h"

#include <math.h>
#include <stdlib.h>

/* One series is in hand at a time. A draw is counted over all chains. */
typedef struct {
    const Summary *summary;
    int series, thin;
    size_t draws;
    float *cells;       /* [draw][time] */
    double *sums;       /* [draw] */
    double *levels;     /* [period of the series][draw] adjusted, as in panel/levels.h */
    double *chain_mean; /* [chain] */
    Diagnostics *diagnostics;
    Arena arena;
} Work;

double aggregate_published(const Summary *summary, const Block *block, int quantity)
{
    const int cell = block->cells[quantity];
    return *panel_published(summary->panel, summary->pattern->cell_time[cell],
                            summary->pattern->cell_series[cell]);
}

static Weights weights_ending_in(const Panel *panel, int series, int row)
{
    Weights weights = aggregation_weights(panel, series, row);
    weights.first = row + 1 - weights.count;
    return weights;
}

/* The quantities are those whose weights lie within the panel. */
static Block *begin_block(Summary *summary, bool rolling)
{
    const Panel *panel = summary->panel;
    const Pattern *pattern = summary->pattern;
    Block *block = &summary->blocks[summary->n_blocks++];
    *block = (Block){.name = memory_format(rolling ? "rolling" : "aggregate"),
                     .rank = 1,
                     .axes = {{.name = memory_format("period")}},
                     .chains = summary->missing->chains,
                     .draws = summary->missing->draws};
    block->cells = ARENA_NEW(&block->arena, int, pattern->n_cells);
    for (int cell = 0; cell < pattern->n_cells; cell++) {
        const int i = pattern->cell_series[cell], t = pattern->cell_time[cell];
        if (!panel_is_aggregated(panel, i) ||
            (!rolling && aggregation_period(panel, i, t).last != t))
            continue;
        const Weights weights = weights_ending_in(panel, i, t);
        free(weights.weight);
        if (weights.first < 0)
            continue;
        char *label = rolling ? memory_format("%s %s", panel->series.items[i],
                                              calendar_day_text(panel->time[t]).text)
                              : period_label(panel, i, t);
        names_add(&block->axes[0].labels, label);
        free(label);
        block->cells[block->count++] = cell;
    }
    block->axes[0].length = block->count;
    block_allocate_results(block);
    if (!rolling)
        block->level = block_new_estimate(block);
    return block;
}

static void add_up(Work *work, int row)
{
    const Panel *panel = work->summary->panel;
    const double scale = panel->scale[work->series], center = panel->center[work->series];
    const Weights weights = weights_ending_in(panel, work->series, row);
    for (size_t draw = 0; draw < work->draws; draw++) {
        const float *y = work->cells + draw * panel->n_time + weights.first;
        work->sums[draw] = 0;
        for (int k = 0; k < weights.count; k++)
            work->sums[draw] += weights.weight[k] * (y[k] * scale + center);
    }
    free(weights.weight);
}

/* A period before the block's first has only its published level. */
static double level_before(const Work *work, int period, int row, int lag, size_t draw)
{
    const Panel *panel = work->summary->panel;
    const int i = work->series;
    return period >= lag ? work->levels[(period - lag) * work->draws + draw]
                         : levels_adjusted(panel, aggregation_row_before(panel, i, row, lag), i);
}

/* Replaces the sums by the levels that they imply. */
static void add_level(Work *work, Block *block, int quantity, int period, int row)
{
    const Panel *panel = work->summary->panel;
    const int i = work->series;
    const double published = *panel_level(panel, row, i);
    double *levels = work->levels + period * work->draws;
    bool finite = true;
    for (size_t draw = 0; draw < work->draws; draw++) {
        levels[draw] =
            !isnan(published)
                ? levels_adjust(panel, row, i, published)
                : tcode_invert(levels_code(panel, i), work->sums[draw] / panel->multiplier[i],
                               level_before(work, period, row, panel->span[i], draw),
                               level_before(work, period, row, 2, draw));
        work->sums[draw] =
            isnan(published) ? levels_restore(panel, row, i, levels[draw]) : published;
        finite = finite && isfinite(work->sums[draw]);
    }
    if (!finite)
        return;
    const DrawSummary summary = diagnostics_describe(work->diagnostics, work->sums, NULL);
    block_set_estimate(block, &block->level, quantity, &summary);
}

/*
 * Single precision leaves noise in a sum that a constraint fixes. So does the tiny variance that
 * stands in for an exact published value. Neither has anything to converge to.
 */
static bool is_fixed(const Work *work, const DrawSummary *summary, bool published)
{
    const double scale = work->summary->panel->scale[work->series];
    return summary->sd <= fmax((published ? 1e-2 : 1e-5) * scale, 1e-5 * fabs(summary->mean));
}

static void summarize_series(Work *work, Block *block)
{
    const Pattern *pattern = work->summary->pattern;
    for (int quantity = 0, period = 0; quantity < block->count; quantity++) {
        const int cell = block->cells[quantity], row = pattern->cell_time[cell];
        if (pattern->cell_series[cell] != work->series)
            continue;
        add_up(work, row);
        const bool published = !isnan(aggregate_published(work->summary, block, quantity));
        DrawSummary summary = diagnostics_describe(work->diagnostics, work->sums, work->chain_mean);
        summary.constant = is_fixed(work, &summary, published);
        if (!summary.constant)
            summary = diagnostics_summarize(work->diagnostics, work->sums, work->chain_mean);
        block_set_results(block, quantity, &summary, work->chain_mean, work->thin,
                          work->summary->rhat_limit);
        if (block->level.mean)
            add_level(work, block, quantity, period++, row);
    }
}

bool aggregates_add(Summary *summary, const StoredArray *y_missing, Error *error)
{
    const int chains = summary->missing->chains, draws = summary->missing->draws;
    const int rows = summary->panel->n_time;
    Work work = {
        .summary = summary, .thin = stored_thin(y_missing->store), .draws = (size_t)chains * draws};
    if (work.draws * rows > LIMIT_ARRAY_VALUES)
        return FAIL(error, "%s: %s has too many draws to add up; thin it",
                    store_name(y_missing->store), y_missing->path.text);
    work.cells = ARENA_NEW(&work.arena, float, rows *work.draws);
    work.sums = ARENA_NEW(&work.arena, double, work.draws);
    work.levels = ARENA_NEW(&work.arena, double, (rows / 3 + 1) * work.draws);
    work.chain_mean = ARENA_NEW(&work.arena, double, chains);
    work.diagnostics = diagnostics_new(chains, draws);

    Block *aggregate = begin_block(summary, false), *rolling = begin_block(summary, true);
    summary->aggregate = aggregate;
    bool ok = true;
    for (; ok && work.series < summary->panel->n_series; work.series++) {
        if (!panel_is_aggregated(summary->panel, work.series))
            continue;
        ok = stored_rows(y_missing, summary->pattern->first_cell[work.series], rows, work.cells,
                         error);
        if (ok) {
            summarize_series(&work, aggregate);
            summarize_series(&work, rolling);
        }
    }
    diagnostics_free(work.diagnostics);
    arena_free(&work.arena);
    return ok;
}
