#include "models/dfm/files/members.h"

#include "io/settings.h"
#include "models/dfm/files/persistent.h"
#include "panel/series_set.h"

#include <stdlib.h>
#include <string.h>

static bool choose(const DfmProblem *problem, const char *name, bool *chosen, Error *error)
{
    return series_set_add(problem->panel, &problem->targets, name, chosen, error);
}

static bool choose_all(const DfmProblem *problem, const Names *names, bool *chosen, Error *error)
{
    for (int n = 0; n < names->count; n++)
        if (!choose(problem, names->items[n], chosen, error))
            return false;
    return true;
}

static bool read_block(const DfmProblem *problem, json_t *block, int factor, int factors,
                       bool *loads, Error *error)
{
    Names names = {0};
    bool *chosen = NEW(bool, problem->panel->n_series);
    const bool ok =
        settings_names(block, &names)
            ? choose_all(problem, &names, chosen, error)
            : FAIL(error, "block %d is not a list of names; give series or groups in quotes",
                   factor + 1);
    names_free(&names);
    for (int i = 0; i < problem->panel->n_series; i++)
        loads[i * factors + factor] = chosen[i];
    free(chosen);
    return ok;
}

/* Counted from 1; 0 if the series anchors none. */
static int factor_of_anchor(const Panel *panel, const LoadingPattern *pattern, const char *name)
{
    const int series = panel_find_series(panel, name);
    int factor = pattern->anchors;
    while (factor > 0 && pattern->anchor[factor - 1] != series)
        factor--;
    return factor;
}

static bool read_mask_row(const DfmProblem *problem, const LoadingPattern *pattern,
                          const char *name, json_t *list, bool *loads, Error *error)
{
    if (series_set_is_exception(problem->panel, name))
        return FAIL(error,
                    "%s is an exception, which only a list may have; give %s its own factors", name,
                    name + 1);
    const int factors = pattern->anchors;
    bool row[MAX_FACTORS] = {0}, ok = json_is_array(list), applies = json_array_size(list) == 0;
    for (size_t n = 0; ok && n < json_array_size(list); n++) {
        const json_t *entry = json_array_get(list, n);
        const char *anchor = json_string_value(entry);
        const json_int_t factor =
            anchor ? factor_of_anchor(problem->panel, pattern, anchor) : json_integer_value(entry);
        if (factor >= 1 && factor <= MAX_FACTORS)
            applies = row[factor - 1] = true;
        else
            ok = anchor != NULL;
    }
    if (!ok)
        return FAIL(error, "%s needs a list of factors, counted from 1, as [1, 3]", name);
    bool *chosen = NEW(bool, problem->panel->n_series);
    ok = choose(problem, name, chosen, error);
    for (int i = 0; applies && i < problem->panel->n_series; i++)
        if (chosen[i])
            memcpy(loads + (ptrdiff_t)i * factors, row, (size_t)factors * sizeof *row);
    free(chosen);
    return ok;
}

static bool read_blocks(DfmProblem *problem, json_t *blocks, DfmData *data, Error *error)
{
    const int factors = data->pattern.anchors;
    bool *loads = ARENA_NEW(&problem->arena, bool, data->series *factors);
    data->pattern.loads = loads;
    bool ok = json_is_object(blocks) || json_array_size(blocks) >= (size_t)factors ||
              FAIL(error, "%d factors need %d blocks; give a list of series or groups for each",
                   factors, factors);
    for (int j = 0; ok && json_is_array(blocks) && j < factors; j++)
        ok = read_block(problem, json_array_get(blocks, (size_t)j), j, factors, loads, error);
    for (void *row = json_object_iter(blocks); ok && row; row = json_object_iter_next(blocks, row))
        ok = read_mask_row(problem, &data->pattern, json_object_iter_key(row),
                           json_object_iter_value(row), loads, error);
    return ok || FAIL_IN(error, "dfm.blocks");
}

static bool read_trends(DfmProblem *problem, const Names *names, DfmData *data, Error *error)
{
    bool *chosen = ARENA_NEW(&problem->arena, bool, data->series);
    if (!choose_all(problem, names, chosen, error))
        return FAIL_IN(error, "dfm.drifting_means");
    int *series = ARENA_NEW(&problem->arena, int, data->series);
    for (int i = 0; i < data->series; i++)
        if (chosen[i])
            series[data->trends++] = i;
    data->trend_series = series;
    return true;
}

static bool read_white(DfmProblem *problem, const Names *names, DfmData *data, Error *error)
{
    const Panel *panel = problem->panel;
    bool *white = ARENA_NEW(&problem->arena, bool, data->series);
    bool *quarterly = ARENA_NEW(&problem->arena, bool, data->series);
    data->white = white;
    for (int n = 0; n < names->count; n++) {
        const char *name = names->items[n];
        if (strcmp(name, "anchors") == 0) {
            for (int j = 0; j < data->pattern.anchors; j++)
                white[data->pattern.anchor[j]] |=
                    !persistent_beyond_factor(panel, &data->pattern, j);
            continue;
        }
        const bool by_frequency = strcmp(name, "quarterly") == 0 || strcmp(name, "quarterly?") == 0;
        if (!choose(problem, name, by_frequency ? quarterly : white, error))
            return FAIL_IN(error, "dfm.white_errors");
        for (int i = 0; by_frequency && i < data->series; i++)
            white[i] |= quarterly[i] && !persistent_series(panel, i);
    }
    return true;
}

bool members_read(DfmProblem *problem, const DfmSettings *settings, DfmData *data, Error *error)
{
    return (!settings->blocks || read_blocks(problem, settings->blocks, data, error)) &&
           (settings->white.count == 0 || read_white(problem, &settings->white, data, error)) &&
           read_trends(problem, &settings->drifting, data, error);
}
