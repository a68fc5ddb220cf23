#include "results/score/edge.h"

#include "panel/aggregation.h"
#include "panel/calendar.h"
#include "panel/levels.h"
#include "panel/tcode.h"
#include "panel/vintage_match.h"
#include "results/score/ar2.h"
#include "results/summary/periods.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

Cadence edge_cadence(const EdgeDraws *run, int series)
{
    const int frequency = panel_series_frequency(run->panel, series);
    const bool is_target = targets_find(&run->targets, series) >= 0;
    if (frequency == QUARTERLY && (is_target || panel_is_aggregated(run->panel, series)))
        return CADENCE_QUARTERLY;
    return frequency == MONTHLY && is_target ? CADENCE_MONTHLY : N_CADENCES;
}

static bool is_scored(const EdgeDraws *run, const Rules *rules, int cell)
{
    const int t = run->pattern->cell_time[cell], i = run->pattern->cell_series[cell];
    const int month = calendar_month_of(run->panel->time[t]);
    if (run->pattern->cell_gap[cell] != GAP_EDGE || month < rules->from ||
        (rules->to && month > rules->to))
        return false;
    if (!panel_is_aggregated(run->panel, i))
        return true;
    const Weights weights = aggregation_weights(run->panel, i, t);
    free(weights.weight);
    return edge_cadence(run, i) != N_CADENCES && weights.first >= 0 &&
           aggregation_period(run->panel, i, t).last == t;
}

Edge edge_find(const EdgeDraws *run, const Rules *rules)
{
    const int cells = run->pattern->n_cells;
    Edge edge = {.run = run, .rules = rules};
    edge.cell = ARENA_NEW(&edge.arena, int, cells);
    edge.actual = ARENA_NEW(&edge.arena, double, cells);
    edge.released = ARENA_NEW(&edge.arena, int, cells);
    for (int cell = 0; cell < cells; cell++)
        if (is_scored(run, rules, cell)) {
            edge.actual[edge.count] = NAN;
            edge.cell[edge.count++] = cell;
        }
    return edge;
}

/* What the other vintage says of the month or quarter that ends in an own row; NaN if nothing. */
static double outcome_in(const VintageMatch *match, int t, int series)
{
    if (!panel_is_aggregated(match->own, series))
        return vintage_match_published(match, t, series);
    const Panel *other = match->other;
    const int row = match->row[t], column = match->column[series];
    if (row < 0 || column < 0 || other->frequency[column] != match->own->frequency[series])
        return NAN;
    const double published = *panel_published(other, row, column);
    return vintage_match_restate(match, series,
                                 (published - other->center[column]) / other->scale[column]);
}

/* An outcome is scored under the forecast's seasonal pattern, not under a later vintage's. */
static double change_of_season(const VintageMatch *match, int t, int series)
{
    const int row = match->row[t], column = match->column[series];
    if (row < 0 || column < 0 || match->other->tcode[column] != match->own->tcode[series])
        return 0;
    return levels_seasonal_effect(match->other, row, column) * vintage_match_scale(match, series) -
           levels_seasonal_effect(match->own, t, series);
}

void edge_settle(Edge *edge, const Panel *later, int vintage)
{
    const Pattern *pattern = edge->run->pattern;
    VintageMatch match = vintage_match_find(edge->run->panel, later);
    for (int e = 0; e < edge->count; e++) {
        if (edge->released[e])
            continue;
        const int t = pattern->cell_time[edge->cell[e]],
                  series = pattern->cell_series[edge->cell[e]];
        edge->actual[e] = outcome_in(&match, t, series) + change_of_season(&match, t, series);
        edge->released[e] = isnan(edge->actual[e]) ? 0 : vintage;
    }
    vintage_match_free(&match);
}

bool edge_is_settled(const Edge *edge)
{
    for (int e = 0; e < edge->count; e++)
        if (!edge->released[e])
            return false;
    return true;
}

/* Forecasters quote a quarterly 400*dlog as a compound annual rate. */
static bool is_compounded(const Edge *edge, int series)
{
    const Panel *panel = edge->run->panel;
    return !edge->rules->log_growth && panel->tcode[series] == TCODE_GROWTH &&
           panel->span[series] == 1 &&
           panel->multiplier[series] == 100 * panel_series_frequency(panel, series);
}

static double as_scored(const Nowcast *nowcast, double transformed)
{
    return nowcast->compounded ? 100 * expm1(transformed / 100) : transformed;
}

/* The draws of the month or quarter that ends in a cell. */
static void add_up(const Edge *edge, int cell, const Nowcast *nowcast, double *draws)
{
    const EdgeDraws *run = edge->run;
    const int t = run->pattern->cell_time[cell], i = run->pattern->cell_series[cell];
    const size_t length = edge_draws_length(run);
    const Weights weights = aggregation_weights(run->panel, i, t);
    memset(draws, 0, length * sizeof *draws);
    for (int k = 0; k < weights.count; k++) {
        const double *y = edge_draws_of(run, cell + weights.first + k - t);
        for (size_t d = 0; d < length; d++)
            draws[d] += weights.weight[k] * (y[d] * run->panel->scale[i] + run->panel->center[i]);
    }
    for (size_t d = 0; d < length; d++)
        draws[d] = as_scored(nowcast, draws[d]);
    free(weights.weight);
}

/* Sets the steps and the AR(2), which is all NaN if it cannot be fitted. */
static void set_benchmark(const Edge *edge, int row, int series, Nowcast *nowcast)
{
    const Panel *panel = edge->run->panel;
    const double scale = panel->scale[series], center = panel->center[series];
    double *history = NEW(double, row), mean, sd;
    int periods = 0, known = 0;
    for (int t = aggregation_period(panel, series, 0).last; t < row;
         t = aggregation_period(panel, series, t + 1).last) {
        history[periods++] =
            (as_scored(nowcast, period_published(panel, series, t)) - center) / scale;
        known = isnan(history[periods - 1]) ? known : periods;
    }
    nowcast->steps = periods + 1 - known;
    if (!ar2_forecast(history, known, nowcast->steps, &mean, &sd))
        mean = sd = NAN;
    nowcast->forecast[SCORE_AR2] =
        predictive_of_normal(mean * scale + center, sd * scale, nowcast->actual);
    free(history);
}

/* With its dates and its outcome. N_CADENCES stands for the pool of all series. */
static Nowcast *begin_nowcast(const Edge *edge, int e, Cadence cadence, Record *record)
{
    const Panel *panel = edge->run->panel;
    const int row = edge->run->pattern->cell_time[edge->cell[e]];
    const int series = edge->run->pattern->cell_series[edge->cell[e]];
    const char *name = panel->series.items[series];
    const bool pooled = cadence == N_CADENCES;
    Nowcast *nowcast = nowcasts_add(pooled ? &record->months : &record->periods[cadence], name);
    nowcast->day = panel->time[row];
    nowcast->last_month = period_last_month(panel, series, row);
    nowcast->ahead = (int)fmax(0, row - panel_latest_row(panel, panel->n_time));
    nowcast->compounded = !pooled && is_compounded(edge, series);
    nowcast->released = edge->released[e];
    nowcast->first_release = as_scored(nowcast, edge->actual[e]);
    const double given = cadence == CADENCE_QUARTERLY
                             ? rivals_outcome(&edge->rules->rivals, name, nowcast->last_month)
                             : NAN;
    nowcast->outcome_given = !isnan(given);
    nowcast->actual = nowcast->outcome_given ? given : nowcast->first_release;
    return nowcast;
}

static bool belongs(const EdgeDraws *run, int series, Cadence cadence)
{
    return cadence == N_CADENCES ? !panel_is_aggregated(run->panel, series)
                                 : cadence == edge_cadence(run, series);
}

void edge_score(const Edge *edge, int vintage, const double *unit, Record *record)
{
    const EdgeDraws *run = edge->run;
    if (edge->count == 0)
        return;
    double *draws = NEW(double, edge_draws_length(run));
    Diagnostics *diagnostics = diagnostics_new(run->chains, run->draws);
    for (int e = 0; e < edge->count; e++)
        for (Cadence cadence = 0; cadence <= N_CADENCES; cadence++) {
            const int cell = edge->cell[e], series = run->pattern->cell_series[cell];
            if (!belongs(run, series, cadence))
                continue;
            Nowcast *nowcast = begin_nowcast(edge, e, cadence, record);
            nowcast->vintage = vintage;
            nowcast->unit = unit[series];
            add_up(edge, cell, nowcast, draws);
            const DrawSummary summary = diagnostics_summarize(diagnostics, draws, NULL);
            nowcast->rhat = summary.constant ? 1 : summary.rhat;
            nowcast->forecast[SCORE_MODEL] =
                predictive_of_draws(draws, edge_draws_length(run), nowcast->actual);
            set_benchmark(edge, run->pattern->cell_time[cell], series, nowcast);
        }
    diagnostics_free(diagnostics);
    free(draws);
}
