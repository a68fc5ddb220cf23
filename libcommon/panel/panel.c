#include "panel/panel.h"

#include "base/memory.h"
#include "io/array.h"
#include "io/attribute.h"
#include "io/limits.h"
#include "panel/calendar.h"
#include "panel/series.h"
#include "panel/tcode.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static double *filled(int count, double value)
{
    double *values = NEW(double, count);
    for (int i = 0; i < count; i++)
        values[i] = value;
    return values;
}

Panel *panel_new(int n_time, int n_series)
{
    Panel *panel = NEW(Panel, 1);
    *panel = (Panel){.n_time = n_time,
                     .n_series = n_series,
                     .time = NEW(int, n_time),
                     .tcode = NEW(int, n_series),
                     .center = filled(n_series, 0),
                     .scale = filled(n_series, 1),
                     .y = filled(n_time * n_series, NAN),
                     .level = filled((PANEL_LEAD + n_time) * n_series, NAN)};
    for (int i = 0; i < n_series; i++)
        panel->tcode[i] = 1;
    return panel;
}

void panel_free(Panel *panel)
{
    if (!panel)
        return;
    free(panel->time);
    names_free(&panel->series);
    free(panel->tcode);
    free(panel->center);
    free(panel->scale);
    free(panel->y);
    free(panel->level);
    free(panel);
}

int panel_find_series(const Panel *panel, const char *name)
{
    return series_find(&panel->series, name);
}

bool panel_check_size(long n_time, long n_series, Error *error)
{
    return (n_time >= 1 && n_time <= LIMIT_ROWS && n_series >= 1 && n_series <= LIMIT_SERIES &&
            n_time * n_series <= LIMIT_PANEL_CELLS) ||
           FAIL(error,
                "a panel of %ld periods and %ld series is outside the limits; "
                "use 1 to %d periods, 1 to %d series and at most %d cells",
                n_time, n_series, LIMIT_ROWS, LIMIT_SERIES, LIMIT_PANEL_CELLS);
}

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

static bool read_arrays(Panel *panel, const Store *store, Error *error)
{
    const int n_time = panel->n_time, n = panel->n_series;
    return read_ints(store, "/panel/time", SHAPE(n_time), panel->time, error) &&
           store_read_strings(store, "/panel/series", n, &panel->series, error) &&
           store_read_slab_doubles(store, "/panel/y", (int[]){0, 0}, (int[]){n_time, n}, panel->y,
                                   error) &&
           (!store_has(store, "/panel/tcode") ||
            read_ints(store, "/panel/tcode", SHAPE(n), panel->tcode, error)) &&
           read_optional(store, "/panel/center", SHAPE(n), panel->center, error) &&
           read_optional(store, "/panel/scale", SHAPE(n), panel->scale, error) &&
           read_optional(store, "/panel/level_before", SHAPE(PANEL_LEAD, n), panel->level, error) &&
           read_optional(store, "/panel/level", SHAPE(n_time, n), panel_level(panel, 0, 0), error);
}

static bool check_times(const Panel *panel, const Store *store, Error *error)
{
    char *units = store_get_text(store, "/panel/time", "units");
    bool ok = !units || strncmp(units, STORE_TIME_UNITS, strlen(STORE_TIME_UNITS)) == 0;
    free(units);
    for (int t = 0; ok && t < panel->n_time; t++)
        ok = panel->time[t] <= CALENDAR_LAST_DAY &&
             panel->time[t] >= (t ? panel->time[t - 1] + 1 : CALENDAR_FIRST_DAY);
    return ok || FAIL(error, "/panel/time must increase, in " STORE_TIME_UNITS);
}

static bool check_series(const Panel *panel, int i, Error *error)
{
    const char *name = panel->series.items[i];
    if (!tcode_is_valid(panel->tcode[i]))
        return FAIL(error, "/panel/tcode of %s is %d, not 1 to 7", name, panel->tcode[i]);
    if (!isfinite(panel->center[i]) || !isfinite(panel->scale[i]) || panel->scale[i] <= 0)
        return FAIL(error, "%s needs a finite /panel/center and a positive /panel/scale", name);
    bool observed = false;
    for (int t = 0; t < panel->n_time; t++) {
        if (isinf(*panel_y(panel, t, i)) || isinf(*panel_level(panel, t, i)))
            return FAIL(error, "%s is infinite in %s", name,
                        calendar_month_text(panel->time[t]).text);
        observed = observed || !isnan(*panel_y(panel, t, i));
    }
    return observed || FAIL(error, "%s has no values in /panel/y", name);
}

static bool check_values(const Panel *panel, const Store *store, Error *error)
{
    int first, second;
    bool ok = check_times(panel, store, error);
    if (ok && series_find_duplicate(&panel->series, &first, &second))
        ok = FAIL(error, "/panel/series has %s twice", panel->series.items[first]);
    for (int i = 0; ok && i < panel->n_series; i++)
        ok = check_series(panel, i, error);
    if (ok)
        return true;
    const Error cause = *error;
    return FAIL(error, "%s: %s" FIX_THE_WRITER, store_name(store), cause.message);
}

static bool read_size(const Store *store, Shape *shape, Error *error)
{
    if (!store_require(store, "/panel", "transform", error) ||
        !store_shape(store, "/panel/y", shape, error))
        return false;
    if (shape->rank != 2)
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
    if (read_arrays(panel, store, error) && check_values(panel, store, error))
        return panel;
    panel_free(panel);
    return NULL;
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
           store_write_doubles(store, "/panel/level_before", "before,series", panel->level, error);
}
