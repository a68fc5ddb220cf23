#include "models/score/edge.h"

#include "io/limits.h"
#include "models/score/ar2.h"
#include "panel/lineage.h"

#include <math.h>
#include <stdlib.h>

Edge edge_find(const StoredRun *run)
{
    const Pattern *pattern = run->pattern;
    Edge edge = {.run = run};
    edge.cell = ARENA_NEW(&edge.arena, int, pattern->n_cells);
    edge.actual = ARENA_NEW(&edge.arena, double, pattern->n_cells);
    edge.released = ARENA_NEW(&edge.arena, int, pattern->n_cells);
    for (int cell = 0; cell < pattern->n_cells; cell++)
        if (pattern->cell_gap[cell] == GAP_EDGE &&
            !panel_is_aggregated(run->panel, pattern->cell_series[cell])) {
            edge.actual[edge.count] = NAN;
            edge.cell[edge.count++] = cell;
        }
    return edge;
}

void edge_settle(Edge *edge, const Panel *later, int vintage)
{
    const Pattern *pattern = edge->run->pattern;
    Lineage lineage = lineage_trace(edge->run->panel, later);
    for (int e = 0; e < edge->count; e++) {
        if (edge->released[e])
            continue;
        const int cell = edge->cell[e];
        edge->actual[e] =
            lineage_published(&lineage, pattern->cell_time[cell], pattern->cell_series[cell]);
        edge->released[e] = isnan(edge->actual[e]) ? 0 : vintage;
    }
    lineage_free(&lineage);
}

bool edge_is_settled(const Edge *edge)
{
    for (int e = 0; e < edge->count; e++)
        if (!edge->released[e])
            return false;
    return true;
}

/* Fills draws[edge cell][chain][draw], in transformed units. */
static bool read_chain(const Edge *edge, int chain, double *draws, Error *error)
{
    const StoredRun *run = edge->run;
    const size_t cells = run->pattern->n_cells;
    for (int first = 0, count; first < run->draws; first += count) {
        count = stored_run_batch(run, first, cells);
        double *slab = stored_run_slab(run, "y_missing", chain, first, count, error);
        if (!slab)
            return false;
        for (int e = 0; e < edge->count; e++) {
            const int cell = edge->cell[e], i = run->pattern->cell_series[cell];
            double *out = draws + ((size_t)e * run->chains + chain) * run->draws + first;
            for (int d = 0; d < count; d++)
                out[d] = slab[d * cells + cell] * run->panel->scale[i] + run->panel->center[i];
        }
        free(slab);
    }
    return true;
}

/* Sets the steps and the AR(2), which is all NaN if it cannot be fitted. */
static void set_benchmark(const Panel *panel, int row, int series, Nowcast *nowcast)
{
    double *history = NEW(double, row), mean, sd;
    int known = 0;
    for (int t = 0; t < row; t++) {
        history[t] = *panel_y(panel, t, series);
        known = isnan(history[t]) ? known : t + 1;
    }
    nowcast->steps = row + 1 - known;
    if (!ar2_forecast(history, known, nowcast->steps, &mean, &sd))
        mean = sd = NAN;
    const double scale = panel->scale[series];
    nowcast->forecast[SCORE_AR2] =
        predictive_of_normal(mean * scale + panel->center[series], sd * scale, nowcast->actual);
    free(history);
}

static void add_nowcasts(const Edge *edge, const double *draws, int vintage, const double *unit,
                         Nowcasts *nowcasts)
{
    const StoredRun *run = edge->run;
    const size_t length = (size_t)run->chains * run->draws;
    Diagnostics *diagnostics = diagnostics_new(run->chains, run->draws);
    for (int e = 0; e < edge->count; e++, draws += length) {
        const int row = run->pattern->cell_time[edge->cell[e]];
        const int series = run->pattern->cell_series[edge->cell[e]];
        Nowcast *nowcast = nowcasts_add(nowcasts, run->panel->series.items[series]);
        nowcast->vintage = vintage;
        nowcast->day = run->panel->time[row];
        nowcast->released = edge->released[e];
        nowcast->actual = edge->actual[e];
        nowcast->unit = unit[series];
        const DrawSummary summary = diagnostics_summarize(diagnostics, draws, NULL);
        nowcast->rhat = summary.constant ? 1 : summary.rhat;
        nowcast->forecast[SCORE_MODEL] = predictive_of_draws(draws, length, nowcast->actual);
        set_benchmark(run->panel, row, series, nowcast);
    }
    diagnostics_free(diagnostics);
}

bool edge_score(const Edge *edge, int vintage, const double *unit, Nowcasts *nowcasts, Error *error)
{
    const StoredRun *run = edge->run;
    const size_t values = (size_t)edge->count * run->chains * run->draws;
    if (values == 0)
        return true;
    if (values > LIMIT_ARRAY_VALUES)
        return FAIL(error, "%s: its nowcasts have over %d draws in all; keep fewer",
                    store_name(run->store), LIMIT_ARRAY_VALUES);
    double *draws = NEW(double, values);
    bool ok = true;
    for (int chain = 0; ok && chain < run->chains; chain++)
        ok = read_chain(edge, chain, draws, error);
    if (ok)
        add_nowcasts(edge, draws, vintage, unit, nowcasts);
    free(draws);
    return ok;
}
