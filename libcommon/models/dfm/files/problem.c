#include "models/dfm/files/problem.h"

#include "gauss/groups/constraints.h"
#include "models/dfm/files/members.h"
#include "panel/anchors.h"
#include "stats/usual_variance.h"

#include <math.h>
#include <stdlib.h>

/* Single precision holds the data, so a panel far from standardised would lose its errors. */
static const double LARGEST_VALUE = 1e4;

static bool find_anchor(const Panel *panel, json_t *entry, int factor, int *anchor, Error *error)
{
    Names names = {0};
    const bool well_formed = anchor_names(entry, &names);
    anchor[factor] = -1;
    for (int i = 0; well_formed && anchor[factor] < 0 && i < names.count; i++)
        anchor[factor] = panel_find_series(panel, names.items[i]);
    char *tried = names_join(&names, " or ");
    if (!well_formed)
        error_set(
            error,
            "entry %d of dfm.anchors is not a series; give a name in quotes, or a list of them",
            factor + 1);
    else if (anchor[factor] < 0)
        error_set(
            error,
            "the panel has no series %s, the anchor of factor %d; name another in the setting "
            "dfm.anchors or with --anchors '[\"NAME\", ...]'",
            tried, factor + 1);
    free(tried);
    names_free(&names);
    for (int j = 0; j < factor; j++)
        if (anchor[j] == anchor[factor])
            return FAIL(error,
                        "%s anchors factors %d and %d; give each its own series in dfm.anchors",
                        panel->series.items[anchor[j]], j + 1, factor + 1);
    return anchor[factor] >= 0;
}

bool dfm_find_anchors(const Panel *panel, json_t *setting, int factors, int *anchor, Error *error)
{
    if (json_is_string(setting))
        return FAIL(error, "dfm.anchors is not a list, as [\"NAME\"]; \"auto\" is for a study, or "
                           "for choose-factors, which writes the settings to give here");
    json_t *list = anchors_in_force(setting);
    bool ok = json_array_size(list) >= (size_t)factors ||
              FAIL(error,
                   "%d factors need %d anchors, but dfm.anchors lists %zu; give a list with one "
                   "series for each",
                   factors, factors, json_array_size(list));
    for (int j = 0; ok && j < factors; j++)
        ok = find_anchor(panel, json_array_get(list, (size_t)j), j, anchor, error);
    json_decref(list);
    return ok;
}

static bool check_scale(const Panel *panel, Error *error)
{
    for (int i = 0; i < panel->n_time * panel->n_series; i++)
        if (fabs(panel->y[i]) > LARGEST_VALUE)
            return FAIL(error, "%s reaches %g in /panel/y; standardise it, as transform does",
                        panel->series.items[i % panel->n_series], panel->y[i]);
    return true;
}

const DfmFloor *dfm_find_floors(const Panel *panel, double share, Arena *arena)
{
    DfmFloor *floor = ARENA_NEW(arena, DfmFloor, panel->n_series);
    bool any = share > 0;
    for (int i = 0; i < panel->n_series; i++) {
        const double *y = panel->y + i;
        floor[i].rounding = rounding_variance(y, panel->n_time, panel->n_series);
        floor[i].whole =
            fmax(share * usual_variance(y, panel->n_time, panel->n_series), floor[i].rounding);
        any |= floor[i].whole > 0;
    }
    return any ? floor : NULL;
}

static bool read_into(DfmProblem *problem, const Store *store, const DfmSettings *settings,
                      DfmKind kind, Error *error)
{
    const Panel *panel = problem->panel = panel_read(store, error);
    const Pattern *pattern = problem->pattern = panel ? pattern_read(store, panel, error) : NULL;
    if (!pattern || !constraints_read(store, pattern->n_cells, &problem->constraints, error))
        return false;
    problem->targets = targets_read(panel, store);
    DfmData data = {
        .months = panel->n_time,
        .series = panel->n_series,
        .y = panel->y,
        .cells = pattern->n_cells,
        .cell_time = pattern->cell_time,
        .cell_series = pattern->cell_series,
        .constraints = problem->constraints.rows.lines ? &problem->constraints : NULL,
        .pattern.anchors = settings->spec.factors,
        .floor = dfm_find_floors(panel, settings->floor, &problem->arena),
    };
    if (!dfm_find_anchors(panel, settings->anchors, settings->spec.factors, data.pattern.anchor,
                          error) ||
        !check_scale(panel, error) || !members_read(problem, settings, &data, error))
        return FAIL_IN(error, "%s", store_name(store));
    problem->name = settings->name;
    problem->model = dfm_model_new(&settings->spec, &data, kind == DFM_TUNED);
    return true;
}

DfmProblem *dfm_problem_read(const Store *store, const DfmSettings *settings, DfmKind kind,
                             Error *error)
{
    DfmProblem *problem = NEW(DfmProblem, 1);
    if (read_into(problem, store, settings, kind, error))
        return problem;
    dfm_problem_free(problem);
    return NULL;
}

void dfm_problem_free(DfmProblem *problem)
{
    if (!problem)
        return;
    dfm_model_free(problem->model);
    constraints_free(&problem->constraints);
    pattern_free(problem->pattern);
    panel_free(problem->panel);
    arena_free(&problem->arena);
    free(problem);
}
