#include "compare/nowcasts.h"

#include "report/data/stage_files.h"
#include "report/data/target_path.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* A run's nowcasts: its periods, and then the ragged edge of its other series. */
typedef struct {
    Summary *summary;
    Block missing;
    PeriodEstimate *items;
    int count;
} Edge;

static void add_period(Edge *edge, const PeriodEstimate *period)
{
    if (period_is_recent(edge->summary->panel, period))
        edge->items[edge->count++] = *period;
}

static bool add_other_series(Edge *edge, const Store *store, Error *error)
{
    const unsigned parts = PART_TRANSFORMED_MEAN | PART_TRANSFORMED_SD |
                           PART_TRANSFORMED_QUANTILES | PART_ESS_BULK | PART_CONVERGED;
    const Summary *summary = edge->summary;
    const Pattern *pattern = summary->pattern;
    if (pattern->n_cells == 0 || (block_stored_parts(store, "missing") & parts) != parts)
        return true;
    if (!block_read(&edge->missing, store, "missing", &SHAPE(pattern->n_cells), parts, error))
        return false;
    for (int cell = 0; cell < pattern->n_cells; cell++) {
        const int series = pattern->cell_series[cell];
        if (pattern->cell_gap[cell] == GAP_EDGE && !panel_is_aggregated(summary->panel, series) &&
            !(summary->missing && targets_find(&summary->targets, series) >= 0))
            add_period(edge, &(PeriodEstimate){.block = &edge->missing,
                                               .estimate = &edge->missing.transformed,
                                               .quantity = cell,
                                               .series = series,
                                               .row = pattern->cell_time[cell],
                                               .target = -1});
    }
    return true;
}

static bool edge_read(Edge *edge, const Run *run, Error *error)
{
    Store *store = stage_file_open(run->folder, "summary.h5", error);
    const Summary *summary = edge->summary = store ? summary_read_periods(store, error) : NULL;
    bool ok = summary != NULL;
    if (ok && summary->pattern) {
        const int sums = summary->aggregate ? summary->aggregate->count : 0;
        edge->items = NEW(PeriodEstimate, summary->pattern->n_cells + sums);
        for (PeriodEstimate period = {0}; periods_next_nowcast(summary, &period);)
            add_period(edge, &period);
        ok = add_other_series(edge, store, error);
    }
    store_close(store);
    return ok;
}

static void edge_free(Edge *edge)
{
    summary_free(edge->summary);
    block_free(&edge->missing);
    free(edge->items);
}

/* In the units that the report shows. */
static Belief belief_in(const Panel *panel, const PeriodEstimate *period)
{
    const int i = period->quantity;
    const double mean = period->estimate->mean[i], sd = period->estimate->sd[i];
    const double slope = units_slope(units_of(panel, period->series), mean, mean);
    const Band band = period_band(panel, period);
    return (Belief){.mean = band.mean,
                    .sd = slope * sd,
                    .low = band.low,
                    .high = band.high,
                    .error = slope * monte_carlo_error(mean, sd, period->block->ess_bulk[i]),
                    .converged = period->block->converged[i]};
}

static const PeriodEstimate *find_period(const Edge *edge, const char *name, const char *date)
{
    const Panel *panel = edge->summary->panel;
    const int series = panel_find_series(panel, name);
    for (const PeriodEstimate *period = edge->items; period < edge->items + edge->count; period++)
        if (period->series == series &&
            strcmp(period_text(panel, series, period->row).text, date) == 0)
            return period;
    return NULL;
}

static bool are_alike(const Panel *a, int i, const Panel *b, int j)
{
    return a->tcode[i] == b->tcode[j] && a->span[i] == b->span[j] &&
           a->multiplier[i] == b->multiplier[j] &&
           panel_is_adjusted(a, i) == panel_is_adjusted(b, j);
}

/* One string for each name, so that equal names are equal pointers. */
static const char *keep_name(Names *names, const char *name)
{
    if (names_find(names, name) < 0)
        names_add(names, name);
    return names->items[names_find(names, name)];
}

static int place_among_targets(const PeriodEstimate *period)
{
    return period->target < 0 ? MOST_TARGETS : period->target;
}

static void add_contrast(NowcastContrasts *contrasts, const RunPair *runs,
                         const Edge edges[N_SIDES], const PeriodEstimate *own)
{
    const Panel *a = edges[SIDE_A].summary->panel, *b = edges[SIDE_B].summary->panel;
    const char *name = a->series.items[own->series];
    const DateText date = period_text(a, own->series, own->row);
    const PeriodEstimate *other = find_period(&edges[SIDE_B], name, date.text);
    if (!other)
        return;
    if (!are_alike(a, own->series, b, other->series)) {
        contrasts->unlike++;
        return;
    }
    const NowcastContrast item = {
        .runs = runs,
        .series = keep_name(&contrasts->series, name),
        .period = date,
        .target = (int)fmin(place_among_targets(own), place_among_targets(other)),
        .units = units_of(a, own->series),
        .contrast = contrast_between(belief_in(a, own), belief_in(b, other)),
    };
    if (isfinite(item.contrast.difference))
        contrasts->items[contrasts->count++] = item;
}

static int by_target_series_and_period(const void *first, const void *second)
{
    const NowcastContrast *a = first, *b = second;
    if (a->target != b->target)
        return a->target - b->target;
    return a->series != b->series ? strcmp(a->series, b->series)
                                  : strcmp(a->period.text, b->period.text);
}

static bool add_runs(NowcastContrasts *contrasts, const RunPair *runs, Error *error)
{
    Edge edges[N_SIDES] = {0};
    const bool ok = edge_read(&edges[SIDE_A], runs->of[SIDE_A], error) &&
                    edge_read(&edges[SIDE_B], runs->of[SIDE_B], error);
    const int first = contrasts->count, most = edges[SIDE_A].count;
    if (ok && most && edges[SIDE_B].count) {
        contrasts->items = memory_resize(contrasts->items, first + most, sizeof *contrasts->items);
        for (int i = 0; i < most; i++)
            add_contrast(contrasts, runs, edges, &edges[SIDE_A].items[i]);
        qsort(contrasts->items + first, contrasts->count - first, sizeof *contrasts->items,
              by_target_series_and_period);
    }
    for (Side side = 0; side < N_SIDES; side++)
        edge_free(&edges[side]);
    return ok;
}

bool nowcast_contrasts_read(NowcastContrasts *contrasts, const Pairs *pairs, Error *error)
{
    *contrasts = (NowcastContrasts){0};
    FOR_EACH_PAIR (runs, pairs)
        if (!add_runs(contrasts, runs, error))
            return false;
    for (int i = 0; i < contrasts->count && !contrasts->headline; i++)
        if (contrasts->items[i].runs == pairs->lead && contrasts->items[i].target < MOST_TARGETS)
            contrasts->headline = &contrasts->items[i];
    for (int i = 0; i < contrasts->count; i++) {
        tally_add(&contrasts->tally, &contrasts->items[i].contrast);
        if (contrasts->headline && contrasts->items[i].series == contrasts->headline->series)
            tally_add(&contrasts->target_tally, &contrasts->items[i].contrast);
    }
    return true;
}

void nowcast_contrasts_free(NowcastContrasts *contrasts)
{
    free(contrasts->items);
    names_free(&contrasts->series);
}
