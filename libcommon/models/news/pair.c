#include "models/news/pair.h"

#include "models/summary/summary.h"
#include "panel/calendar.h"
#include "panel/series.h"

#include <math.h>
#include <stdlib.h>

static const char *name_of(const Posterior *posterior)
{
    return store_name(posterior->run.store);
}

static int latest_day(const Panel *panel)
{
    return panel->time[summary_latest_row(panel, panel->n_time)];
}

static bool check_comparable(const Pair *pair, Error *error)
{
    const Posterior *old = &pair->old, *new = &pair->new;
    if (old->factors != new->factors)
        return FAIL(error, "%s has %d factors and %s has %d; give two runs of the same model",
                    name_of(old), old->factors, name_of(new), new->factors);
    if (latest_day(old->run.panel) > latest_day(new->run.panel))
        return FAIL(error, "%s has later data than %s; give the older vintage first", name_of(old),
                    name_of(new));
    return true;
}

static bool find_row(Pair *pair, int month, Error *error)
{
    const Panel *panel = pair->new.run.panel;
    pair->row = month ? panel->n_time - 1 : summary_latest_row(panel, panel->n_time);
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

static bool find_old_row(Pair *pair, Error *error)
{
    int shared = pair->row;
    while (shared >= 0 && pair->lineage.row[shared] < 0)
        shared--;
    if (shared < 0 ||
        (shared < pair->row && pair->lineage.row[shared] < pair->old.run.panel->n_time - 1))
        return FAIL(error,
                    "%s: its sample neither holds %s nor leads up to it; give two vintages on one "
                    "calendar, or another --month",
                    name_of(&pair->old),
                    calendar_month_text(pair->new.run.panel->time[pair->row]).text);
    pair->old_row = pair->lineage.row[shared] + pair->row - shared;
    return true;
}

static bool has_old_estimate(const Pair *pair, int series)
{
    return !isnan(lineage_restate(&pair->lineage, series, 0));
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

static bool choose_targets(Pair *pair, const Names *requested, Error *error)
{
    const Panel *panel = pair->new.run.panel;
    pair->process = NEW(int, pair->new.factors + panel->n_series);
    for (int j = 0; j < pair->new.factors; j++)
        pair->process[pair->targets++] = panel->n_series + j;
    bool *chosen = NEW(bool, panel->n_series);
    const bool ok = mark_requested(pair, requested, chosen, error);
    for (int i = 0; i < panel->n_series; i++)
        if (requested->count ? chosen[i]
                             : isnan(*panel_y(panel, pair->row, i)) && has_old_estimate(pair, i))
            pair->process[pair->targets++] = i;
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
    pair->lineage = lineage_trace(pair->new.run.panel, pair->old.run.panel);
    return find_old_row(pair, error) && choose_targets(pair, &request->series, error);
}

void pair_free(Pair *pair)
{
    free(pair->process);
    lineage_free(&pair->lineage);
    stored_run_free(&pair->old.run);
    stored_run_free(&pair->new.run);
}

static double new_value(const Lineage *lineage, int t, int series)
{
    return *panel_y(lineage->own, t, series);
}

/* Only what the old run saw counts: not an outlier that it left out. */
static double old_value(const Lineage *lineage, int t, int series)
{
    const int row = lineage->row[t], column = lineage->column[series];
    if (row < 0 || column < 0 || isnan(*panel_y(lineage->other, row, column)))
        return NAN;
    const double value = (lineage_published(lineage, t, series) - lineage->own->center[series]) /
                         lineage->own->scale[series];
    /* Restating rounds, which is no revision. */
    const double now = new_value(lineage, t, series);
    return fabs(value - now) < 1e-9 ? now : value;
}

static double *grid_of(const Pair *pair, double (*value)(const Lineage *, int, int))
{
    const Panel *panel = pair->lineage.own;
    const size_t width = panel->n_series + pair->new.factors;
    double *grid = memory_array(panel->n_time * width, sizeof *grid);
    for (int t = 0; t < panel->n_time; t++)
        for (int i = 0; i < (int)width; i++)
            grid[t * width + i] = i < panel->n_series ? value(&pair->lineage, t, i) : NAN;
    return grid;
}

double *pair_old_grid(const Pair *pair)
{
    return grid_of(pair, old_value);
}

double *pair_new_grid(const Pair *pair)
{
    return grid_of(pair, new_value);
}
