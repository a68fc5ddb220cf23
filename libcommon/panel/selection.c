#include "panel/selection.h"

#include "base/memory.h"
#include "io/limits.h"
#include "panel/aggregation.h"
#include "panel/anchors.h"
#include "panel/balance.h"
#include "panel/calendar.h"
#include "panel/labels.h"
#include "panel/levels.h"
#include "panel/series.h"

#include <limits.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

const Option selection_options[] = {
    {"target", "pattern.target", OPTION_LIST, offsetof(Selection, target), "SERIES",
     .help = "a series to nowcast; by default GDP, or else the only quarterly series"},
    {"named-targets-only", NULL, OPTION_FLAG, offsetof(Selection, named_targets_only),
     .help = "take no target by default, even if those named with a final ? are absent"},
    {"balanced", "pattern.balanced", OPTION_FLAG, offsetof(Selection, balanced),
     .help = "keep only the series without gaps, the targets and the factors' anchors"},
    {"drop", "pattern.drop", OPTION_LIST, offsetof(Selection, drop), "SERIES",
     .help = "leave a series out; with a final ? it may be absent"},
    {"mask", "pattern.mask", OPTION_LIST, offsetof(Selection, mask), "SERIES:FROM:TO",
     .help = "treat these months (YYYY-MM, or empty for no bound) as missing"},
    {"horizon", "pattern.horizon", OPTION_INTEGER, offsetof(Selection, horizon), "H",
     .help = "append H missing periods, to forecast them", .max = LIMIT_HORIZON},
    {"anchors", "dfm.anchors", OPTION_JSON, offsetof(Selection, anchors), "JSON",
     .help = "as for gibbs-dfm: the series that --balanced keeps whatever their gaps",
     .borrowed = true},
    {"factors", "dfm.factors", OPTION_JSON, offsetof(Selection, factors), "K",
     .help = "as for gibbs-dfm: how many of the anchors are in use", .borrowed = true},
    {NULL, "model", OPTION_CHOICE, offsetof(Selection, model), .help = "a VAR has no anchors",
     .choices = MODEL_NAMES},
    {0},
};

static int count_observed(const Panel *panel, int series)
{
    int count = 0;
    for (int t = 0; t < panel->n_time; t++)
        count += panel_has_value(panel, t, series);
    return count;
}

static void copy_series(Panel *to, const Panel *from, int series)
{
    const int i = to->series.count;
    names_add(&to->series, from->series.items[series]);
    to->tcode[i] = from->tcode[series];
    to->center[i] = from->center[series];
    to->scale[i] = from->scale[series];
    to->multiplier[i] = from->multiplier[series];
    to->span[i] = from->span[series];
    to->form[i] = from->form[series];
    to->suspects[i] = from->suspects[series];
    to->revision_variance[i] = from->revision_variance[series];
    memcpy(panel_workday_effects(to, i), panel_workday_effects(from, series),
           WORKDAYS_TERMS * sizeof *to->workday_effects);
    to->aggregation[i] = from->aggregation[series];
    to->frequency[i] = from->frequency[series];
    for (int t = 0; t < from->n_time; t++) {
        *panel_y(to, t, i) = *panel_y(from, t, series);
        *panel_published(to, t, i) = *panel_published(from, t, series);
    }
    for (int t = -PANEL_LEAD; t < from->n_time; t++)
        *panel_level(to, t, i) = *panel_level(from, t, series);
    for (int t = -PANEL_LEAD; t < to->n_time; t++)
        *panel_season(to, t, i) = levels_season(from, t, series);
}

/* Repeats the step from `earlier` to `later`: in days if it is under four weeks, else in months. */
static int next_period(int earlier, int later)
{
    if (later - earlier < 28)
        return 2 * later - earlier;
    const int months = calendar_month_of(later) - calendar_month_of(earlier);
    return calendar_first_day(calendar_month_of(later) + (months ? months : 1));
}

/*
 * The horizon, or one period if a target that was named would have none left to nowcast; and then
 * what completes the last period of each aggregated series.
 */
static int count_rows(const Panel *panel, const Selection *selection, const Targets *targets,
                      const bool *dropped)
{
    int last = panel->n_time - 1 + selection->horizon;
    for (int k = 0; selection->target.count && k < targets->count; k++)
        if (last < panel->n_time && panel_has_value(panel, last, targets->series[k]))
            last++;
    for (int i = 0; i < panel->n_series; i++)
        if (!dropped[i])
            last = aggregation_period(panel, i, last).last;
    return last + 1;
}

static bool continue_times(Panel *to, const Panel *from, Error *error)
{
    memcpy(to->time, from->time, (size_t)from->n_time * sizeof *to->time);
    for (int t = from->n_time; t < to->n_time; t++) {
        const int last = to->time[t - 1];
        to->time[t] = next_period(t > 1 ? to->time[t - 2] : last - 31, last);
        if (to->time[t] > CALENDAR_LAST_DAY)
            return FAIL(error, "the horizon passes the year 9999; shorten it");
    }
    return true;
}

typedef struct {
    int series;
    int from, to; /* months, inclusive */
} Mask;

/* Cuts the last ":MONTH" off `text`. Series' own names may hold colons. */
static bool cut_month(char *text, int *month)
{
    char *colon = strrchr(text, ':');
    if (!colon)
        return false;
    *colon = '\0';
    return colon[1] == '\0' || month_parse(colon + 1, month);
}

static bool parse_mask(const char *text, const Names *series, Mask *mask, Error *error)
{
    *mask = (Mask){.from = 0, .to = INT_MAX};
    char *name = memory_format("%s", text);
    bool ok;
    if (!cut_month(name, &mask->to) || !cut_month(name, &mask->from))
        ok = FAIL(error, "cannot be read; write SERIES:FROM:TO, as in UNRATE:2020-03:2020-06");
    else if (mask->from > mask->to)
        ok = FAIL(error, "ends before it starts; put the earlier month first");
    else
        ok = series_require(series, name, &mask->series, error);
    free(name);
    return ok;
}

/* The levels go too, or the masked months' estimates in levels would be the published figures. */
static bool apply_mask(Panel *panel, const Panel *whole, const char *text, Error *error)
{
    Mask mask;
    if (!parse_mask(text, &whole->series, &mask, error))
        return false;
    const int i = names_find(&panel->series, whole->series.items[mask.series]);
    if (i < 0)
        return true; /* already dropped */
    for (int t = 0; t < panel->n_time; t++) {
        const int month = calendar_month_of(panel->time[t]);
        const int row = aggregation_period(panel, i, t).last;
        if (month >= mask.from && month <= mask.to)
            *panel_y(panel, t, i) = *panel_published(panel, row, i) = *panel_level(panel, row, i) =
                NAN;
    }
    return count_observed(panel, i) > 0 ||
           FAIL(error, "leaves the series no values; shorten the mask, or use --drop");
}

static bool fill(Panel *to, const Panel *from, const bool *dropped, const Names *masks,
                 Error *error)
{
    to->standardised = from->standardised;
    for (int i = 0; i < from->n_series; i++)
        if (!dropped[i])
            copy_series(to, from, i);
    labels_copy(to, from);
    if (!continue_times(to, from, error))
        return false;
    for (int k = 0; k < masks->count; k++)
        if (!apply_mask(to, from, masks->items[k], error))
            return FAIL_IN(error, "--mask %s", masks->items[k]);
    return true;
}

static void balance(const Panel *panel, const Selection *selection, const Targets *targets,
                    bool *dropped, Names *notes)
{
    json_t *anchors = selection->model == MODEL_DFM ? anchors_in_force(selection->anchors) : NULL;
    const int factors = json_is_number(selection->factors)
                            ? (int)fmin(fmax(json_number_value(selection->factors), 0), INT_MAX)
                            : INT_MAX;
    balance_drop(panel, targets, anchors, factors, dropped, notes);
    json_decref(anchors);
}

static bool choose_series(const Panel *panel, const Store *store, const Selection *selection,
                          Targets *targets, bool *dropped, Names *notes, Error *error)
{
    if (!series_mark(&panel->series, &selection->drop, "--drop", dropped, error) ||
        !targets_choose(targets, panel, store, &selection->target, selection->named_targets_only,
                        dropped, notes, error))
        return false;
    if (selection->balanced)
        balance(panel, selection, targets, dropped, notes);
    const int kept = series_count_kept(dropped, panel->n_series);
    if (kept == 0)
        return FAIL(error, "no series is left; %s",
                    selection->balanced ? "omit --balanced, or shorten the sample in transform"
                                        : "drop fewer");
    return panel_check_size(count_rows(panel, selection, targets, dropped), kept, error);
}

Panel *selection_apply(const Panel *panel, const Store *store, const Selection *selection,
                       Targets *targets, Names *notes, Error *error)
{
    Panel *selected = NULL;
    bool *dropped = NEW(bool, panel->n_series);
    if (choose_series(panel, store, selection, targets, dropped, notes, error))
        selected = panel_new(count_rows(panel, selection, targets, dropped),
                             series_count_kept(dropped, panel->n_series));
    if (selected && !fill(selected, panel, dropped, &selection->mask, error)) {
        panel_free(selected);
        selected = NULL;
    }
    for (int k = 0; selected && k < targets->count; k++)
        targets->series[k] = series_count_kept(dropped, targets->series[k]);
    free(dropped);
    return selected;
}
