#include "results/news/pair.h"

#include "panel/calendar.h"
#include "panel/series.h"
#include "panel/target.h"

#include <math.h>
#include <stdlib.h>

static const char *name_of(const Posterior *posterior)
{
    return store_name(posterior->run.store);
}

static int latest_day(const Panel *panel)
{
    return panel->time[panel_latest_row(panel, panel->n_time)];
}

static bool check_comparable(const Pair *pair, Error *error)
{
    const Posterior *old = &pair->old, *new = &pair->new;
    if (old->draws.factors != new->draws.factors)
        return FAIL(error, "%s has %d factors and %s has %d; give two runs of the same model",
                    name_of(old), old->draws.factors, name_of(new), new->draws.factors);
    if (latest_day(old->run.panel) > latest_day(new->run.panel))
        return FAIL(error, "%s has later data than %s; give the older vintage first", name_of(old),
                    name_of(new));
    return true;
}

static bool find_row(Pair *pair, int month, Error *error)
{
    const Panel *panel = pair->new.run.panel;
    pair->row = month ? panel->n_time - 1 : panel_latest_row(panel, panel->n_time);
    while (month && pair->row >= 0 && calendar_month_of(panel->time[pair->row]) != month)
        pair->row--;
    return pair->row >= 0 ||
           FAIL(error,
                "%s: %s is not in the sample, %s to %s; choose another --month, or add months "
                "with pattern --horizon",
                name_of(&pair->new), month_text(month).text,
                calendar_month_text(panel->time[0]).text,
                calendar_month_text(panel->time[panel->n_time - 1]).text);
}

static bool find_old_shift(Pair *pair, Error *error)
{
    int shared = pair->row;
    while (shared >= 0 && pair->match.row[shared] < 0)
        shared--;
    if (shared < 0 ||
        (shared < pair->row && pair->match.row[shared] < pair->old.run.panel->n_time - 1))
        return FAIL(error,
                    "%s: its sample neither holds %s nor leads up to it; give two vintages on one "
                    "calendar, or another --month",
                    name_of(&pair->old),
                    calendar_month_text(pair->new.run.panel->time[pair->row]).text);
    pair->old_shift = pair->match.row[shared] - shared;
    return true;
}

static bool has_old_estimate(const Pair *pair, int series)
{
    return !isnan(vintage_match_restate(&pair->match, series, 0));
}

static bool mark_requested(const Pair *pair, const Names *requested, bool *chosen, Error *error)
{
    for (int r = 0; r < requested->count; r++) {
        int series;
        if (!series_require(&pair->new.run.panel->series, requested->items[r], &series, error))
            return FAIL_IN(error, "%s", name_of(&pair->new));
        if (!has_old_estimate(pair, series))
            return FAIL(error, "%s: lacks %s, or has it with another code; choose another --series",
                        name_of(&pair->old), requested->items[r]);
        chosen[series] = true;
    }
    return true;
}

static void add_target(Pair *pair, Target target)
{
    target_set_terms(&target, &pair->new.pooling, pair->new.run.pattern);
    pair->targets = memory_resize(pair->targets, pair->n_targets + 1, sizeof target);
    pair->targets[pair->n_targets++] = target;
}

static void add_cell(Pair *pair, int process)
{
    const Target target = {.process = process, .weights = {pair->row, 1, NEW(double, 1)}};
    target.weights.weight[0] = 1;
    add_target(pair, target);
}

/* The period that holds a month that was asked for; otherwise those after the old vintage's last.
 */
static void add_periods(Pair *pair, int series, bool month_given)
{
    const Panel *panel = pair->new.run.panel, *old = pair->old.run.panel;
    const int unpublished = panel_last_value_row(old, pair->match.column[series]) + 1;
    const int first = month_given ? pair->row : (int)fmax(0, unpublished - pair->old_shift);
    const int last =
        month_given ? aggregation_period(panel, series, first).last : panel->n_time - 1;
    for (int t = first; t <= last && t < panel->n_time; t++) {
        if (aggregation_period(panel, series, t).last != t)
            continue;
        const Weights weights = aggregation_weights(panel, series, t);
        if (weights.first >= 0 && weights.first + pair->old_shift >= 0)
            add_target(pair, (Target){.process = series, .period = true, .weights = weights});
        else
            free(weights.weight);
    }
}

static bool choose_targets(Pair *pair, const NewsRequest *request, Error *error)
{
    const Panel *panel = pair->new.run.panel;
    for (int j = 0; j < pair->new.draws.factors; j++)
        add_cell(pair, panel->n_series + j);
    bool *chosen = NEW(bool, panel->n_series);
    const bool ok = mark_requested(pair, &request->series, chosen, error);
    const Targets targets = targets_read(panel, pair->new.run.store);
    const bool others = !request->targets_only || targets.count == 0;
    for (int i = 0; i < panel->n_series; i++) {
        const bool by_default = request->series.count == 0 && has_old_estimate(pair, i);
        const bool wanted =
            chosen[i] || (by_default && others && isnan(*panel_y(panel, pair->row, i)));
        const bool aggregated = panel_is_aggregated(panel, i);
        if (wanted && !aggregated)
            add_cell(pair, i);
        if ((wanted && aggregated) || (by_default && targets_find(&targets, i) >= 0))
            add_periods(pair, i, request->month != 0);
    }
    free(chosen);
    return ok;
}

bool pair_open(Pair *pair, const Store *old, const Store *new, const NewsRequest *request,
               Error *error)
{
    *pair = (Pair){0};
    if (!posterior_open(&pair->old, old, error) || !posterior_open(&pair->new, new, error) ||
        !check_comparable(pair, error) || !find_row(pair, request->month, error))
        return false;
    pair->match = vintage_match_find(pair->new.run.panel, pair->old.run.panel);
    return find_old_shift(pair, error) && choose_targets(pair, request, error);
}

void pair_free(Pair *pair)
{
    for (int target = 0; target < pair->n_targets; target++)
        target_free(&pair->targets[target]);
    free(pair->targets);
    vintage_match_free(&pair->match);
    posterior_free(&pair->old);
    posterior_free(&pair->new);
}
