#include "models/bridge/settings.h"

#include "base/memory.h"
#include "panel/series.h"
#include "panel/series_set.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static const char *const USES[] = {"auto", "on", "off", NULL};

#define FIELD(name) offsetof(BridgeSettings, name)

const Option bridge_options[] = {
    {"bridge", "bridge.use", OPTION_CHOICE, FIELD(use), "WHEN",
     .help = "off leaves the targets to the factor model; auto is on, but in a study of the "
             "paper's model",
     .choices = USES},
    {"bridge-series", "bridge.series", OPTION_LIST, FIELD(series), "NAME",
     .help = "a series or group that the regression may use; by default all but those that come "
             "as seldom as the target and are not out before it"},
    {"part", "bridge.parts", OPTION_LIST, FIELD(parts), "NAME=WEIGHT[+-SD]",
     .help = "a known part of the first target, with its coefficient's prior mean and standard "
             "deviation (by default a tenth of the mean) in transformed units"},
    {"bridge-share", "bridge.share", OPTION_REAL, FIELD(share), "SHARE",
     "of the regression in the pooled nowcast", .min = 0, .max = 1},
    {"half-life", "bridge.half_life", OPTION_REAL, FIELD(half_life), "YEARS",
     "in which a period's weight in the regression halves", .min = 1, .max = 1e6},
    {NULL, "bridge.degrees_of_freedom", OPTION_REAL, FIELD(degrees),
     .help = "of the regression's Student-t errors", .min = 3, .max = 1000},
    {NULL, "bridge.most_series", OPTION_INTEGER, FIELD(most_series),
     .help = "that the regression keeps beside the parts", .min = 1, .max = 500},
    {0},
};

static bool read_number(const char *text, double *number)
{
    char *end;
    *number = strtod(text, &end);
    return end != text && !*end && fabs(*number) < 1e12;
}

/* Returns the name, as a new string; or NULL on failure. */
static char *parse_part(const char *text, Role *role, Error *error)
{
    char *name = memory_format("%s", text), *weight = strrchr(name, '=');
    char *sd = weight ? strstr(weight, "+-") : NULL;
    if (weight)
        *weight++ = '\0';
    if (sd)
        *sd = '\0';
    *role = (Role){.kind = ROLE_PART};
    if (weight && *name && read_number(weight, &role->weight) &&
        (!sd || (read_number(sd + strlen("+-"), &role->sd) && role->sd >= 0))) {
        role->sd = sd ? role->sd : fabs(role->weight) / 10;
        return name;
    }
    free(name);
    error_set(error, "--part: cannot be \"%s\"; write it as TRADE=0.8 or TRADE=0.8+-0.2", text);
    return NULL;
}

bool bridge_settings_check(const BridgeSettings *settings, Error *error)
{
    bool ok = true;
    for (int k = 0; ok && k < settings->parts.count; k++) {
        char *name = parse_part(settings->parts.items[k], &(Role){0}, error);
        ok = name != NULL;
        free(name);
    }
    return ok;
}

static bool add_part(const char *text, const Panel *panel, int target, Role *roles, Error *error)
{
    Role role;
    char *name = parse_part(text, &role, error);
    if (!name)
        return false;
    const bool optional = panel_find_series(panel, name) < 0 && series_strip_optional(name);
    int series;
    const bool found = series_require(&panel->series, name, &series, error);
    free(name);
    if (!found)
        return optional || FAIL_IN(error, "--part");
    roles[series] = role;
    return series != target || FAIL(error, "--part: %s is the target itself; name another series",
                                    panel->series.items[series]);
}

/*
 * A series that comes with the target, as a component of GDP does, would explain the past and be
 * unknown when it is needed. So it counts only in a period for which it is out already.
 */
static bool is_timely(const Panel *panel, int series, int target, int row)
{
    if (!panel_is_aggregated(panel, series))
        return true;
    return panel->frequency[series] == panel->frequency[target]
               ? panel_has_value(panel, row, series)
               : panel->frequency[series] > panel_series_frequency(panel, target);
}

Role *bridge_roles(const BridgeSettings *settings, const Panel *panel, const Targets *targets,
                   int place, int row, Error *error)
{
    const Names *names = &settings->series;
    const int target = targets->series[place];
    const bool by_default = names->count == 0 || series_set_is_exception(panel, names->items[0]);
    bool *chosen = NEW(bool, panel->n_series), ok = true;
    for (int i = 0; by_default && i < panel->n_series; i++)
        chosen[i] = is_timely(panel, i, target, row);
    for (int k = 0; ok && k < names->count; k++)
        ok = series_set_add(panel, targets, names->items[k], chosen, error) ||
             FAIL_IN(error, "--bridge-series");
    Role *roles = NEW(Role, panel->n_series);
    for (int i = 0; i < panel->n_series; i++)
        roles[i].kind = chosen[i] && i != target ? ROLE_CANDIDATE : ROLE_NONE;
    free(chosen);
    for (int k = 0; ok && place == 0 && k < settings->parts.count; k++)
        ok = add_part(settings->parts.items[k], panel, target, roles, error);
    if (ok)
        return roles;
    free(roles);
    return NULL;
}
