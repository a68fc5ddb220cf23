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

/* Forecasters quote a quarterly 400*dlog as a compound annual rate. */
static bool is_compounded(const Panel *panel, const Rules *rules, int series)
{
    return !rules->log_growth && panel->tcode[series] == TCODE_GROWTH && panel->span[series] == 1 &&
           panel->multiplier[series] == 100 * panel_series_frequency(panel, series);
}

static double as_scored(const Nowcast *nowcast, double transformed)
{
    return nowcast->compounded ? 100 * expm1(transformed / 100) : transformed;
}

/* Sets the steps and the AR(2)'s mean, and returns its sd. Both are NaN if it cannot be fitted. */
static double set_benchmark(const Panel *panel, int row, int series, Nowcast *nowcast)
{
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
    nowcast->forecast[SCORE_AR2].mean = mean * scale + center;
    free(history);
    return sd * scale;
}

/* Its dates, and what the rivals' files know. N_CADENCES stands for the pool of all series. */
static void describe(Nowcast *nowcast, const Panel *panel, const Awaited *awaited,
                     const Rules *rules, Cadence cadence)
{
    const char *name = panel->series.items[awaited->series];
    nowcast->day = panel->time[awaited->row];
    nowcast->last_month = period_last_month(panel, awaited->series, awaited->row);
    nowcast->ahead = (int)fmax(0, awaited->row - panel_latest_row(panel, panel->n_time));
    nowcast->compounded = cadence != N_CADENCES && is_compounded(panel, rules, awaited->series);
    nowcast->first_release = nowcast->actual = nowcast->release_day = NAN;
    if (cadence == CADENCE_QUARTERLY) {
        nowcast->actual = rivals_outcome(&rules->rivals, name, nowcast->last_month);
        nowcast->release_day = rivals_release(&rules->rivals, name, nowcast->last_month);
    }
    nowcast->outcome_given = !isnan(nowcast->actual);
}

static bool belongs(const EdgeDraws *run, int series, Cadence cadence)
{
    return cadence == N_CADENCES ? !panel_is_aggregated(run->panel, series)
                                 : cadence == edge_cadence(run, series);
}

Edge edge_open(EdgeDraws *run, const Rules *rules, Vintage vintage, const double *unit,
               Record *record)
{
    Edge edge = {.vintage = vintage, .panel = run->panel, .length = edge_draws_length(run)};
    Diagnostics *diagnostics = diagnostics_new(run->chains, run->draws);
    for (int cell = 0; cell < run->pattern->n_cells; cell++) {
        if (!is_scored(run, rules, cell))
            continue;
        const int row = run->pattern->cell_time[cell], series = run->pattern->cell_series[cell];
        for (Cadence cadence = 0; cadence <= N_CADENCES; cadence++) {
            if (!belongs(run, series, cadence))
                continue;
            Nowcasts *list = cadence == N_CADENCES ? &record->months : &record->periods[cadence];
            Awaited awaited = {.list = list, .position = list->count, .row = row, .series = series};
            Nowcast *nowcast = nowcasts_add(list, edge.panel->series.items[series]);
            nowcast->vintage = vintage;
            nowcast->unit = unit[series];
            describe(nowcast, edge.panel, &awaited, rules, cadence);
            awaited.wants_density = cadence != N_CADENCES;
            awaited.draws = NEW(double, edge.length);
            (void)edge_draws_add_up(run, cell, awaited.draws);
            awaited.benchmark_sd = set_benchmark(edge.panel, row, series, nowcast);
            const DrawSummary summary = diagnostics_summarize(diagnostics, awaited.draws, NULL);
            nowcast->rhat = summary.constant ? 1 : summary.rhat;
            edge.awaited = memory_resize(edge.awaited, edge.count + 1, sizeof awaited);
            edge.awaited[edge.count++] = awaited;
        }
    }
    diagnostics_free(diagnostics);
    run->panel = NULL;
    return edge;
}

static void complete(const Edge *edge, const Awaited *awaited)
{
    Nowcast *nowcast = &awaited->list->items[awaited->position];
    Predictive *model = &nowcast->forecast[SCORE_MODEL], *ar2 = &nowcast->forecast[SCORE_AR2];
    double mean = 0;
    for (size_t d = 0; d < edge->length; d++) {
        mean += awaited->draws[d] / (double)edge->length;
        awaited->draws[d] = as_scored(nowcast, awaited->draws[d]);
    }
    *model = predictive_of_draws(awaited->draws, edge->length, nowcast->actual);
    model->mean = as_scored(nowcast, mean); /* as it is quoted everywhere */
    if (awaited->wants_density)
        model->log_score = predictive_log_score(awaited->draws, edge->length, nowcast->actual);
    *ar2 = predictive_of_normal(ar2->mean, awaited->benchmark_sd, nowcast->actual);
    free(awaited->draws);
}

static void note_release(Nowcast *nowcast, double outcome, Vintage vintage)
{
    nowcast->released = vintage;
    nowcast->first_release = as_scored(nowcast, outcome);
    if (!nowcast->outcome_given)
        nowcast->actual = nowcast->first_release;
    if (isnan(nowcast->release_day))
        nowcast->release_day = vintage_day(vintage);
}

void edge_settle(Edge *edge, const Panel *later, Vintage vintage)
{
    VintageMatch match = vintage_match_find(edge->panel, later);
    int kept = 0;
    for (int k = 0; k < edge->count; k++) {
        const Awaited awaited = edge->awaited[k];
        const double outcome = outcome_in(&match, awaited.row, awaited.series) +
                               change_of_season(&match, awaited.row, awaited.series);
        if (isnan(outcome)) {
            edge->awaited[kept++] = awaited;
            continue;
        }
        note_release(&awaited.list->items[awaited.position], outcome, vintage);
        complete(edge, &awaited);
    }
    edge->count = kept;
    vintage_match_free(&match);
}

void edge_close(Edge *edge)
{
    for (int k = 0; k < edge->count; k++)
        complete(edge, &edge->awaited[k]);
    free(edge->awaited);
    panel_free(edge->panel);
}
