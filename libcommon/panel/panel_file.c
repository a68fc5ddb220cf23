/* Reads, checks and writes /panel. */
#include "panel/panel.h"

#include "base/note.h"
#include "io/array.h"
#include "io/attribute.h"
#include "panel/aggregation.h"
#include "panel/calendar.h"
#include "panel/labels.h"
#include "panel/series.h"
#include "panel/tcode.h"

#include <limits.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Moves a new array into place. NULL is a failure to read it. */
static bool take(void *target, void *values, const Shape *shape, size_t size)
{
    if (!values)
        return false;
    memcpy(target, values, shape_count(shape) * size);
    free(values);
    return true;
}

static bool read_ints(const Store *store, const char *path, Shape shape, int *target, Error *error)
{
    return take(target, store_read_ints(store, path, &shape, error), &shape, sizeof *target);
}

static bool read_optional(const Store *store, const char *path, Shape shape, double *target,
                          Error *error)
{
    return !store_has(store, path) ||
           take(target, store_read_doubles(store, path, &shape, error), &shape, sizeof *target);
}

static bool read_per_series(const Store *store, const char *path, int n, int *target, Error *error)
{
    return !store_has(store, path) || read_ints(store, path, SHAPE(n), target, error);
}

static bool read_mixed(Panel *panel, const Store *store, Error *error)
{
    const int n = panel->n_series;
    panel->standardised = store_get_int(store, "/panel", "standardised", 1) != 0;
    return read_optional(store, "/panel/multiplier", SHAPE(n), panel->multiplier, error) &&
           read_per_series(store, "/panel/span", n, panel->span, error) &&
           read_per_series(store, "/panel/aggregation", n, panel->aggregation, error) &&
           read_per_series(store, "/panel/frequency", n, panel->frequency, error) &&
           read_optional(store, "/panel/published", SHAPE(panel->n_time, n), panel->published,
                         error);
}

static bool read_preparation(Panel *panel, const Store *store, Error *error)
{
    const int n = panel->n_series;
    return read_per_series(store, "/panel/form", n, panel->form, error) &&
           read_per_series(store, "/panel/suspects", n, panel->suspects, error) &&
           read_optional(store, "/panel/revision_variance", SHAPE(n), panel->revision_variance,
                         error) &&
           read_optional(store, "/panel/workday_effect", SHAPE(n, WORKDAYS_TERMS),
                         panel->workday_effects, error) &&
           read_optional(store, "/panel/season_before", SHAPE(PANEL_LEAD, n), panel->season,
                         error) &&
           read_optional(store, "/panel/season", SHAPE(panel->n_time, n), panel_season(panel, 0, 0),
                         error);
}

static bool read_arrays(Panel *panel, const Store *store, Error *error)
{
    const int n_time = panel->n_time, n = panel->n_series;
    return take(panel->time, store_read_days(store, "/panel/time", n_time, error), &SHAPE(n_time),
                sizeof *panel->time) &&
           store_read_strings(store, "/panel/series", n, &panel->series, error) &&
           store_read_slab_doubles(store, "/panel/y", (int[]){0, 0}, (int[]){n_time, n}, panel->y,
                                   error) &&
           read_per_series(store, "/panel/tcode", n, panel->tcode, error) &&
           read_mixed(panel, store, error) && read_preparation(panel, store, error) &&
           read_optional(store, "/panel/center", SHAPE(n), panel->center, error) &&
           read_optional(store, "/panel/scale", SHAPE(n), panel->scale, error) &&
           read_optional(store, "/panel/level_before", SHAPE(PANEL_LEAD, n), panel->level, error) &&
           read_optional(store, "/panel/level", SHAPE(n_time, n), panel_level(panel, 0, 0), error);
}

static bool check_times(const Panel *panel, Error *error)
{
    for (int t = 0; t < panel->n_time; t++) {
        if (panel->time[t] < CALENDAR_FIRST_DAY || panel->time[t] > CALENDAR_LAST_DAY)
            return FAIL(error, "/panel/time must increase, within the years 1 to 9999");
        if (t > 0 && panel->time[t] <= panel->time[t - 1])
            return FAIL(error, "/panel/time must increase, but %s follows %s",
                        calendar_day_text(panel->time[t]).text,
                        calendar_day_text(panel->time[t - 1]).text);
    }
    return true;
}

/* From the row before `t` to it. */
static int step_to(const Panel *panel, int t, bool in_months)
{
    return in_months ? calendar_month_of(panel->time[t]) - calendar_month_of(panel->time[t - 1])
                     : panel->time[t] - panel->time[t - 1];
}

static int shortest_step(const Panel *panel, bool in_months)
{
    int shortest = INT_MAX;
    for (int t = 1; t < panel->n_time; t++)
        if (step_to(panel, t, in_months) < shortest)
            shortest = step_to(panel, t, in_months);
    return shortest;
}

/* The models take rows as consecutive periods. Days are let be, since weekends have none. */
static void note_absent_periods(const Panel *panel, const Store *store)
{
    const int months = shortest_step(panel, true), step = months ? months : 7;
    if (!months && shortest_step(panel, false) < step)
        return;
    int absent = 0, before = 0;
    for (int t = 1; t < panel->n_time; t++) {
        if (!absent)
            before = panel->time[t - 1];
        absent += step_to(panel, t, months) / step - 1;
    }
    if (absent)
        note_print("%s: /panel/time lacks %d %s%s, the first being %s, and its rows are taken as "
                   "consecutive; add rows of NaN to have them imputed",
                   store_name(store), absent, months == 1 ? "month" : "period",
                   absent > 1 ? "s" : "",
                   months ? month_text(calendar_month_of(before) + step).text
                          : calendar_day_text(before + step).text);
}

static bool is_evenly_spaced(const Panel *panel)
{
    const bool weekly = panel_frequency(panel) == WEEKLY;
    for (int t = 1; t < panel->n_time; t++)
        if (weekly ? panel->time[t] - panel->time[t - 1] != 7
                   : calendar_month_of(panel->time[t]) - calendar_month_of(panel->time[t - 1]) != 1)
            return false;
    return true;
}

static bool check_aggregated(const Panel *panel, int i, Error *error)
{
    const char *name = panel->series.items[i];
    const int frequency = panel->frequency[i];
    if (panel->aggregation[i] != AGGREGATION_STOCK && panel->aggregation[i] != AGGREGATION_AVERAGE)
        return FAIL(error, "/panel/aggregation of %s is %d, not 0 to 2", name,
                    panel->aggregation[i]);
    if ((frequency != MONTHLY && frequency != QUARTERLY) || frequency >= panel_frequency(panel) ||
        !is_evenly_spaced(panel))
        return FAIL(error, "%s needs a /panel/frequency of 4 or 12, on a finer and even calendar",
                    name);
    if (!tcode_aggregates(panel->tcode[i], panel_frequency(panel) != WEEKLY))
        return FAIL(error, "%s cannot be aggregated with code %d", name, panel->tcode[i]);
    for (int t = 0; t < panel->n_time; t++) {
        const double value = *panel_published(panel, t, i);
        if (!isnan(*panel_y(panel, t, i)) || isinf(value) ||
            (!isnan(value) && aggregation_period(panel, i, t).last != t))
            return FAIL(error,
                        "%s is aggregated, so its value of %s must be finite and lie in "
                        "/panel/published, in its period's last row",
                        name, calendar_day_text(panel->time[t]).text);
    }
    return true;
}

static bool check_preparation(const Panel *panel, int i, Error *error)
{
    const char *name = panel->series.items[i];
    const int form = panel->form[i];
    if (form < FORM_LEVEL || form > FORM_YEAR_TO_DATE ||
        (form_is_growth(form) && panel->tcode[i] != TCODE_GROWTH))
        return FAIL(error, "%s needs a /panel/form of 0 or 4 or, with code 5, of 1 to 3", name);
    if (panel->suspects[i] < 0)
        return FAIL(error, "/panel/suspects of %s is negative", name);
    if (!isfinite(panel->revision_variance[i]) || panel->revision_variance[i] < 0)
        return FAIL(error, "%s needs a finite /panel/revision_variance of 0 or more", name);
    for (int t = -PANEL_LEAD; t < panel->n_time; t++)
        if (!isfinite(*panel_season(panel, t, i)))
            return FAIL(error, "%s needs a finite /panel/season, which is 0 for no pattern", name);
    for (int k = 0; k < WORKDAYS_TERMS; k++)
        if (!isfinite(panel_workday_effects(panel, i)[k]))
            return FAIL(error, "%s needs a finite /panel/workday_effect", name);
    return true;
}

static bool check_series(const Panel *panel, int i, Error *error)
{
    const char *name = panel->series.items[i];
    if (!tcode_is_valid(panel->tcode[i]))
        return FAIL(error, "/panel/tcode of %s is %d, not 1 to 7", name, panel->tcode[i]);
    if (!isfinite(panel->center[i]) || !isfinite(panel->scale[i]) || panel->scale[i] <= 0)
        return FAIL(error, "%s needs a finite /panel/center and a positive /panel/scale", name);
    if (!isnormal(panel->multiplier[i]) || panel->span[i] < 1 || panel->span[i] > WEEKLY ||
        (panel->span[i] > 1 && tcode_lags(panel->tcode[i]) != 1))
        return FAIL(error,
                    "%s needs a /panel/multiplier other than 0, and a /panel/span of 1 or, with "
                    "code 2 or 5, up to 52",
                    name);
    if (panel_is_aggregated(panel, i) && !check_aggregated(panel, i, error))
        return false;
    if (isinf(*panel_level(panel, -2, i)) || isinf(*panel_level(panel, -1, i)))
        return FAIL(error, "%s is infinite in /panel/level_before", name);
    bool observed = false;
    for (int t = 0; t < panel->n_time; t++) {
        if (isinf(*panel_y(panel, t, i)) || isinf(*panel_level(panel, t, i)))
            return FAIL(error, "%s is infinite in %s", name,
                        calendar_month_text(panel->time[t]).text);
        observed = observed || panel_has_value(panel, t, i);
    }
    return observed || FAIL(error, "%s has no values in /panel/y", name);
}

static bool check_values(const Panel *panel, const Store *store, Error *error)
{
    int first, second;
    bool ok = check_times(panel, error);
    if (ok && series_find_duplicate(&panel->series, &first, &second))
        ok = FAIL(error, "/panel/series has %s twice", panel->series.items[first]);
    for (int i = 0; ok && i < panel->n_series; i++)
        ok = check_series(panel, i, error) && check_preparation(panel, i, error);
    if (ok)
        return true;
    const Error cause = *error;
    return FAIL(error, "%s: %s" FIX_THE_WRITER, store_name(store), cause.message);
}

/* Lengths tell, unless the panel is square; then the names of its axes do, if it has any. */
static bool is_transposed(const Store *store, const Shape *y)
{
    Shape time;
    Error ignored;
    if (!store_shape(store, "/panel/time", &time, &ignored) || time.size[0] != y->size[1])
        return false;
    if (y->size[0] != y->size[1])
        return true;
    Names axes = {0};
    const bool transposed = store_axis_names(store, "/panel/y", &axes, &ignored) &&
                            (names_find(&axes, "series") == 0 || names_find(&axes, "time") == 1);
    names_free(&axes);
    return transposed;
}

static bool read_size(const Store *store, Shape *shape, Error *error)
{
    if (!store_require(store, "/panel", "transform", error) ||
        !store_shape(store, "/panel/y", shape, error))
        return false;
    if (shape->rank != 2 || is_transposed(store, shape))
        return FAIL(error, "%s: /panel/y must be time by series" FIX_THE_WRITER, store_name(store));
    return panel_check_size(shape->size[0], shape->size[1], error) ||
           FAIL_IN(error, "%s", store_name(store));
}

Panel *panel_read(const Store *store, Error *error)
{
    Shape shape;
    if (!read_size(store, &shape, error))
        return NULL;
    Panel *panel = panel_new(shape.size[0], shape.size[1]);
    if (read_arrays(panel, store, error) && check_values(panel, store, error)) {
        note_absent_periods(panel, store);
        labels_read(panel, store);
        return panel;
    }
    panel_free(panel);
    return NULL;
}

static bool write_mixed(const Panel *panel, Store *store, Error *error)
{
    return store_write_ints(store, "/panel/aggregation", "series", panel->aggregation, error) &&
           store_set_text(store, "/panel/aggregation", "legend", "0 none, 1 stock, 2 average",
                          error) &&
           store_write_ints(store, "/panel/frequency", "series", panel->frequency, error) &&
           store_write_doubles(store, "/panel/published", "time,series", panel->published, error);
}

static bool write_unless_zero(const Panel *panel, Store *store, const char *path, const int *values,
                              Error *error)
{
    for (int i = 0; i < panel->n_series; i++)
        if (values[i])
            return store_write_ints(store, path, "series", values, error);
    return true;
}

static bool write_revisions(const Panel *panel, Store *store, Error *error)
{
    for (int i = 0; i < panel->n_series; i++)
        if (panel->revision_variance[i] > 0)
            return store_write_doubles(store, "/panel/revision_variance", "series",
                                       panel->revision_variance, error);
    return true;
}

static bool write_seasons(const Panel *panel, Store *store, Error *error)
{
    static char *const terms[WORKDAYS_TERMS] = {"weekdays", "Easter", "Carnival"};
    bool any = false;
    for (int i = 0; i < panel->n_series; i++)
        any = any || panel_is_adjusted(panel, i);
    return !any || (store_write_doubles(store, "/panel/season", "time,series",
                                        panel_season(panel, 0, 0), error) &&
                    store_write_doubles(store, "/panel/season_before", "before,series",
                                        panel->season, error) &&
                    store_axis_strings(store, "/panel/workday", terms, WORKDAYS_TERMS, error) &&
                    store_write_doubles(store, "/panel/workday_effect", "series,workday",
                                        panel->workday_effects, error));
}

bool panel_write(const Panel *panel, Store *store, Error *error)
{
    return store_axis_times(store, "/panel/time", panel->time, panel->n_time, error) &&
           store_axis_strings(store, "/panel/series", panel->series.items, panel->n_series,
                              error) &&
           store_axis_index(store, "/panel/before", -PANEL_LEAD, PANEL_LEAD, error) &&
           store_write_doubles(store, "/panel/y", "time,series", panel->y, error) &&
           store_write_doubles(store, "/panel/center", "series", panel->center, error) &&
           store_write_doubles(store, "/panel/scale", "series", panel->scale, error) &&
           store_write_ints(store, "/panel/tcode", "series", panel->tcode, error) &&
           store_write_doubles(store, "/panel/level", "time,series", panel_level(panel, 0, 0),
                               error) &&
           store_write_doubles(store, "/panel/level_before", "before,series", panel->level,
                               error) &&
           store_write_doubles(store, "/panel/multiplier", "series", panel->multiplier, error) &&
           store_write_ints(store, "/panel/span", "series", panel->span, error) &&
           store_set_int(store, "/panel", "standardised", panel->standardised, error) &&
           write_unless_zero(panel, store, "/panel/form", panel->form, error) &&
           write_unless_zero(panel, store, "/panel/suspects", panel->suspects, error) &&
           write_revisions(panel, store, error) && write_seasons(panel, store, error) &&
           labels_write(panel, store, error) &&
           (!panel_is_mixed(panel) || write_mixed(panel, store, error));
}
