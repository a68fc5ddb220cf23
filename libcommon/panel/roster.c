#include "panel/roster.h"

#include "base/memory.h"
#include "panel/series.h"

#include <stdlib.h>

/* Every series of every file. The arrays are parallel to the roster's entries. */
typedef struct {
    Roster *roster;
    Names names;
    bool *named, *dropped;
} Candidates;

static Candidates list_candidates(Roster *roster, const TransformInput *inputs, int n_inputs)
{
    Candidates candidates = {.roster = roster};
    int count = 0;
    for (int k = 0; k < n_inputs; k++)
        count += inputs[k].sheet->n_series;
    *roster = (Roster){.entries = NEW(Entry, count)};
    candidates.named = NEW(bool, count);
    candidates.dropped = NEW(bool, count);
    for (int k = 0; k < n_inputs; k++)
        for (int column = 0; column < inputs[k].sheet->n_series; column++) {
            roster->entries[roster->count++] = (Entry){&inputs[k], column, RECIPE_DEFAULTS};
            names_add(&candidates.names, inputs[k].sheet->series.items[column]);
        }
    return candidates;
}

static bool assign_recipe(Candidates *candidates, const char *text, Error *error)
{
    Recipe recipe;
    int i = -1;
    bool ok = recipe_parse(text, &recipe, error) &&
              (series_require(&candidates->names, recipe.name, &i, error) || recipe.optional);
    free(recipe.name);
    recipe.name = NULL;
    if (i >= 0 && candidates->named[i])
        ok = FAIL(error, "names a series for the second time; keep one");
    if (ok && i >= 0) {
        candidates->named[i] = true;
        candidates->roster->entries[i].recipe = recipe;
    }
    return ok || FAIL_IN(error, "--series %s", text);
}

static void drop_unnamed(Candidates *candidates, bool only_named)
{
    for (int first = 0, end; first < candidates->roster->count; first = end) {
        end = first + candidates->roster->entries[first].input->sheet->n_series;
        bool selective = only_named;
        for (int i = first; first > 0 && i < end; i++)
            selective = selective || candidates->named[i];
        for (int i = first; selective && i < end; i++)
            candidates->dropped[i] = candidates->dropped[i] || !candidates->named[i];
    }
}

static const char *name_of(const Entry *entry)
{
    return entry->input->sheet->series.items[entry->column];
}

static bool keep_chosen(Roster *roster, const bool *dropped, Error *error)
{
    Names kept = {0};
    for (int i = 0; i < roster->count; i++)
        if (!dropped[i]) {
            roster->entries[kept.count] = roster->entries[i];
            names_add(&kept, name_of(&roster->entries[i]));
        }
    roster->count = kept.count;
    int first, second;
    const bool repeated = series_find_duplicate(&kept, &first, &second);
    names_free(&kept);
    if (repeated)
        return FAIL(error, "%s comes again in %s; name the series to take from there with --series",
                    name_of(&roster->entries[first]), roster->entries[second].input->sheet->name);
    return roster->count > 0 || FAIL(error, "every series is dropped; keep at least one");
}

bool roster_choose(Roster *roster, const TransformInput *inputs, int n_inputs,
                   const TransformSettings *settings, Error *error)
{
    Candidates candidates = list_candidates(roster, inputs, n_inputs);
    bool ok = series_mark_dropped(&candidates.names, &settings->drop, candidates.dropped, error);
    for (int k = 0; ok && k < settings->series.count; k++)
        ok = assign_recipe(&candidates, settings->series.items[k], error);
    drop_unnamed(&candidates, settings->only);
    ok = ok && keep_chosen(roster, candidates.dropped, error);
    names_free(&candidates.names);
    free(candidates.named);
    free(candidates.dropped);
    return ok || FAIL_IN(error, "%s", inputs[0].sheet->name);
}
