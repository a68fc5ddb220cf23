#include "panel/panel.h"

#include "base/memory.h"
#include "io/limits.h"
#include "panel/series.h"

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
                     .level = filled((PANEL_LEAD + n_time) * n_series, NAN),
                     .standardised = true,
                     .multiplier = filled(n_series, 1),
                     .span = NEW(int, n_series),
                     .form = NEW(int, n_series),
                     .suspects = NEW(int, n_series),
                     .revision_variance = NEW(double, n_series),
                     .season = filled((PANEL_LEAD + n_time) * n_series, 0),
                     .workday_effects = filled(n_series * WORKDAYS_TERMS, 0),
                     .aggregation = NEW(int, n_series),
                     .frequency = NEW(int, n_series),
                     .published = filled(n_time * n_series, NAN),
                     .description = NEW(char *, n_series),
                     .group = NEW(int, n_series)};
    names_add(&panel->groups, "Other");
    for (int i = 0; i < n_series; i++)
        panel->tcode[i] = panel->span[i] = 1;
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
    free(panel->multiplier);
    free(panel->span);
    free(panel->form);
    free(panel->suspects);
    free(panel->revision_variance);
    free(panel->season);
    free(panel->workday_effects);
    free(panel->aggregation);
    free(panel->frequency);
    free(panel->published);
    free(panel->title);
    free(panel->credit);
    for (int i = 0; i < panel->n_series; i++)
        free(panel->description[i]);
    free(panel->description);
    names_free(&panel->groups);
    free(panel->group);
    free(panel);
}

int panel_add_group(Panel *panel, const char *name)
{
    Names *groups = &panel->groups;
    const int last = groups->count - 1;
    for (int group = 0; group <= last; group++)
        if (strcasecmp(groups->items[group], name) == 0)
            return group;
    if (!*name)
        return last;
    names_add(groups, groups->items[last]);
    panel_set_text(&groups->items[last], name);
    for (int i = 0; i < panel->n_series; i++)
        panel->group[i] += panel->group[i] == last;
    return last;
}

void panel_set_text(char **field, const char *text)
{
    if (!text || !*text)
        return;
    free(*field);
    *field = memory_format("%s", text);
}

bool panel_is_mixed(const Panel *panel)
{
    for (int i = 0; i < panel->n_series; i++)
        if (panel_is_aggregated(panel, i))
            return true;
    return false;
}

bool panel_is_adjusted(const Panel *panel, int series)
{
    for (int t = 0; t < panel->n_time; t++)
        if (*panel_season(panel, t, series) != 0)
            return true;
    return false;
}

bool panel_has_value(const Panel *panel, int t, int series)
{
    return !isnan(panel_is_aggregated(panel, series) ? *panel_published(panel, t, series)
                                                     : *panel_y(panel, t, series));
}

int panel_last_value_row(const Panel *panel, int series)
{
    int t = panel->n_time - 1;
    while (t >= 0 && !panel_has_value(panel, t, series))
        t--;
    return t;
}

bool panel_is_published(const Panel *panel, int t, int series)
{
    return panel_has_value(panel, t, series) || !isnan(*panel_level(panel, t, series));
}

int panel_latest_row(const Panel *panel, int rows)
{
    if (panel && panel->n_time == rows)
        for (int cell = rows * panel->n_series - 1; cell >= 0; cell--)
            if (!isnan(panel->y[cell]))
                return cell / panel->n_series;
    return rows - 1;
}

int panel_frequency(const Panel *panel)
{
    const int days = panel->n_time > 1 ? panel->time[1] - panel->time[0] : 31;
    if (days < 28)
        return WEEKLY;
    return days < 62 ? MONTHLY : QUARTERLY;
}

int panel_series_frequency(const Panel *panel, int series)
{
    return panel_is_aggregated(panel, series) ? panel->frequency[series] : panel_frequency(panel);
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
