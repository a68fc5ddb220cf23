#include "models/dfm/files/members.h"

#include "base/memory.h"
#include "io/settings.h"
#include "models/dfm/spec.h"
#include "panel/series.h"

#include <stdlib.h>
#include <string.h>

static bool choose_group(const Panel *panel, const char *name, bool *chosen)
{
    const bool all = strcmp(name, "all") == 0, quarterly = strcmp(name, "quarterly") == 0;
    bool found = false;
    for (int i = 0; i < panel->n_series; i++)
        if (all || (quarterly && panel->frequency[i] == QUARTERLY) ||
            series_names_match(panel_group(panel, i), name))
            found = chosen[i] = true;
    return found;
}

bool members_choose(const Panel *panel, const char *name, bool *chosen, Error *error)
{
    char *bare = memory_format("%s", name);
    const bool optional = series_strip_optional(bare);
    const int series = panel_find_series(panel, bare);
    if (series >= 0)
        chosen[series] = true;
    const bool ok = series >= 0 || choose_group(panel, bare, chosen) || optional;
    const char *nearest = ok ? NULL : names_nearest(&panel->series, bare);
    if (nearest)
        error_set(error, "the panel has no series or group %s; did you mean %s?", bare, nearest);
    else if (!ok)
        error_set(error, "the panel has no series or group %s; write \"%s?\" if it may be absent",
                  bare, bare);
    free(bare);
    return ok;
}

static bool read_block(const Panel *panel, json_t *block, int factor, int factors, bool *loads,
                       Error *error)
{
    Names names = {0};
    bool ok =
        settings_names(block, &names) ||
        FAIL(error, "block %d is not a list of names; give series or groups in quotes", factor + 1);
    bool *chosen = NEW(bool, panel->n_series);
    for (int n = 0; ok && n < names.count; n++)
        ok = members_choose(panel, names.items[n], chosen, error);
    names_free(&names);
    for (int i = 0; i < panel->n_series; i++)
        loads[i * factors + factor] = chosen[i];
    free(chosen);
    return ok;
}

static bool read_mask_row(const Panel *panel, const char *name, json_t *numbers, int factors,
                          bool *loads, Error *error)
{
    bool row[MAX_FACTORS] = {0}, ok = json_is_array(numbers);
    for (size_t n = 0; ok && n < json_array_size(numbers); n++) {
        const json_int_t factor = json_integer_value(json_array_get(numbers, n));
        ok = factor >= 1 && factor <= MAX_FACTORS;
        if (ok)
            row[factor - 1] = true;
    }
    if (!ok)
        return FAIL(error, "%s needs a list of factors, counted from 1, as [1, 3]", name);
    bool *chosen = NEW(bool, panel->n_series);
    ok = members_choose(panel, name, chosen, error);
    for (int i = 0; i < panel->n_series; i++)
        if (chosen[i])
            memcpy(loads + (ptrdiff_t)i * factors, row, (size_t)factors * sizeof *row);
    free(chosen);
    return ok;
}

bool members_read_blocks(const Panel *panel, json_t *blocks, int factors, bool *loads, Error *error)
{
    bool ok = json_is_object(blocks) || json_array_size(blocks) >= (size_t)factors ||
              FAIL(error, "%d factors need %d blocks; give a list of series or groups for each",
                   factors, factors);
    for (int j = 0; ok && json_is_array(blocks) && j < factors; j++)
        ok = read_block(panel, json_array_get(blocks, (size_t)j), j, factors, loads, error);
    for (void *row = json_object_iter(blocks); ok && row; row = json_object_iter_next(blocks, row))
        ok = read_mask_row(panel, json_object_iter_key(row), json_object_iter_value(row), factors,
                           loads, error);
    return ok || FAIL_IN(error, "dfm.blocks");
}
