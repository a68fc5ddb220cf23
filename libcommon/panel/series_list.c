#include "panel/series_list.h"

#include "base/memory.h"
#include "panel/catalogue.h"
#include "panel/notes.h"
#include "panel/sentinels.h"
#include "panel/series.h"

#include <math.h>
#include <stdlib.h>

/* Every series of every file and formula. The arrays are parallel to the list's entries. */
typedef struct {
    SeriesList *list;
    Names names;
    bool *dropped;
} Candidates;

static Candidates list_candidates(SeriesList *list, const TransformInput *inputs, int n_inputs,
                                  int n_formulas)
{
    Candidates candidates = {.list = list};
    int count = n_formulas;
    for (int k = 0; k < n_inputs; k++)
        count += inputs[k].sheet->n_series;
    *list = (SeriesList){.entries = NEW(Entry, count),
                         .feeders = NEW(Entry, count),
                         .derived = NEW(Derived, n_formulas)};
    candidates.dropped = NEW(bool, count);
    for (int k = 0; k < n_inputs; k++) {
        const Names *series = &inputs[k].sheet->series;
        bool *known = catalogue_known_series(series, inputs[k].frequency);
        for (int column = 0; column < series->count; column++) {
            list->entries[list->count++] = (Entry){.input = &inputs[k],
                                                   .column = column,
                                                   .recipe = RECIPE_DEFAULTS,
                                                   .is_known = known[column]};
            names_add(&candidates.names, series->items[column]);
        }
        free(known);
    }
    return candidates;
}

static bool add_formula(Candidates *candidates, const char *text, Error *error)
{
    SeriesList *list = candidates->list;
    Derived *derived = &list->derived[list->n_derived++];
    if (!derived_read(derived, text, list->entries->input, error))
        return false;
    const Formula *formula = &derived->formula;
    if (series_find(&candidates->names, formula->name) >= 0)
        return FAIL(error, "--derive %s: there is such a series already; choose another name",
                    formula->name);
    for (int k = 0; k < formula->ingredients.count; k++) {
        const int i = formula_find_ingredient(formula, k, &candidates->names);
        if (i >= 0)
            list->entries[i].is_ingredient = true;
    }
    list->entries[list->count++] =
        (Entry){.input = &derived->input, .recipe = RECIPE_DEFAULTS, .derived = derived};
    names_add(&candidates->names, formula->name);
    return true;
}

static bool assign_recipe(Candidates *candidates, const char *text, Error *error)
{
    Recipe recipe;
    int i = -1;
    bool ok = recipe_parse(text, &recipe, error) &&
              (series_require(&candidates->names, recipe.name, &i, error) || recipe.optional);
    free(recipe.name);
    recipe.name = NULL;
    if (i >= 0 && candidates->list->entries[i].named)
        ok = FAIL(error, "names a series for the second time; keep one");
    if (ok && i >= 0) {
        candidates->list->entries[i].named = true;
        candidates->list->entries[i].recipe = recipe;
    }
    return ok || FAIL_IN(error, "--series %s", text);
}

static void drop_unnamed(Candidates *candidates, const TransformSettings *settings)
{
    for (int first = 0, end; first < candidates->list->count; first = end) {
        end = first + candidates->list->entries[first].input->sheet->n_series;
        bool selective = settings->only;
        for (int i = first; first > 0 && !settings->peers && i < end; i++)
            selective = selective || candidates->list->entries[i].named;
        for (int i = first; selective && i < end; i++)
            candidates->dropped[i] = candidates->dropped[i] || !candidates->list->entries[i].named;
    }
}

/* An ingredient that has no way to be transformed is there only for its formula. */
static void drop_bare_ingredients(Candidates *candidates, const TransformSettings *settings)
{
    for (int i = 0; i < candidates->list->count; i++) {
        const Entry *entry = &candidates->list->entries[i];
        candidates->dropped[i] |= entry->is_ingredient && !entry->recipe.tcode &&
                                  !entry->recipe.form &&
                                  !entry->input->sheet->tcode[entry->column] &&
                                  !settings->default_code && !settings->guess_recipes;
    }
}

const char *entry_name(const Entry *entry)
{
    return entry->input->sheet->series.items[entry->column];
}

static bool keep_chosen(SeriesList *list, const bool *dropped, Error *error)
{
    Names kept = {0};
    for (int i = 0; i < list->count; i++)
        if (!dropped[i]) {
            list->entries[kept.count] = list->entries[i];
            names_add(&kept, entry_name(&list->entries[i]));
        } else if (list->entries[i].is_ingredient) {
            list->feeders[list->n_feeders++] = list->entries[i];
        }
    list->count = kept.count;
    int first, second;
    const bool repeated = series_find_duplicate(&kept, &first, &second);
    names_free(&kept);
    if (repeated)
        return FAIL(error, "%s comes again in %s; name the series to take from there with --series",
                    entry_name(&list->entries[first]), list->entries[second].input->sheet->name);
    return list->count > 0 || FAIL(error, "every series is dropped; keep at least one");
}

/* None if everything in the file had been published by the vintage. */
static Delay delay_of(const Entry *entry)
{
    if (entry->recipe.delay.unit || !entry->input->is_later)
        return entry->recipe.delay;
    return delay_usual(entry->frequencies.published);
}

static bool lay_levels(Entry *entry, int calendar, Error *error)
{
    const Sheet *sheet = entry->input->sheet;
    if (sheet->heading[entry->column].fault)
        return FAIL(error, "%s", sheet->heading[entry->column].fault);
    const int rows = entry->input->frequency, stated = entry->recipe.frequency;
    entry->frequencies =
        stated ? (Frequencies){rows, stated} : time_series_frequencies(sheet, entry->column, rows);
    if (stated > rows) {
        error_set(error, "cannot be published more often than its file has rows; correct --series");
        return entry_blame(entry, error);
    }
    entry->levels = time_series_new(sheet, entry->column, entry->frequencies,
                                    (int)fmin(entry->frequencies.published, calendar),
                                    entry->recipe.aggregation);
    entry->suspects = sentinels_count_likely(sheet, entry->column);
    const Delay delay = delay_of(entry);
    if (!delay.unit)
        return true;
    TimeSeries *levels = &entry->levels;
    const int day = vintage_day(entry->input->vintage), known = delay_last_end(delay, day);
    const int end = period_last_day(levels->frequency, time_series_last_period(levels));
    entry->is_held_back = !entry->recipe.delay.unit && end > known && end < day;
    time_series_cut(levels, known);
    return true;
}

/* Among the series before it; or NULL. One that has no value yet is as good as absent. */
static Entry *find_ingredient(const Candidates *candidates, int i, int ingredient, Error *error)
{
    Entry *entries = candidates->list->entries;
    const Formula *formula = &entries[i].derived->formula;
    const Names before = {candidates->names.items, i};
    const char *name = formula->ingredients.items[ingredient];
    int found = formula_find_ingredient(formula, ingredient, &before);
    if (found < 0) {
        (void)series_require(&before, name, &found, error);
        return NULL;
    }
    const Sheet *sheet = entries[found].input->sheet;
    if (sheet_last_row(sheet, entries[found].column) >= 0 || (!formula->optional && sheet->n_rows))
        return &entries[found];
    error_set(error, "%s is left out; write %s? if this may be too", name, formula->name);
    return NULL;
}

/* Computes candidate i, or drops it if it may be absent and lacks an ingredient. */
static bool derive(Candidates *candidates, int i, int calendar, Names *notes, Error *error)
{
    Derived *derived = candidates->list->entries[i].derived;
    const Formula *formula = &derived->formula;
    TimeSeries *levels = NEW(TimeSeries, formula->ingredients.count);
    Names absent = {0};
    bool ok = true;
    for (int k = 0; ok && k < formula->ingredients.count; k++) {
        Entry *entry = find_ingredient(candidates, i, k, error);
        ok = entry ? lay_levels(entry, calendar, error) : formula->optional;
        if (entry) {
            levels[k] = entry->levels;
            entry->levels = (TimeSeries){0};
        } else {
            names_add(&absent, formula->ingredients.items[k]);
        }
    }
    if (absent.count) {
        char *list = names_join(&absent, " and ");
        notes_add(notes, "%s is left out, for want of %s", formula->name, list);
        candidates->dropped[i] = true;
        free(list);
    }
    ok = ok && (absent.count || derived_compute(derived, levels, notes, error));
    for (int k = 0; k < formula->ingredients.count; k++)
        time_series_free(&levels[k]);
    free(levels);
    names_free(&absent);
    return ok || FAIL_IN(error, "--derive %s", formula->name);
}

bool series_list_choose(SeriesList *list, const TransformInput *inputs, int n_inputs, int calendar,
                        const TransformSettings *settings, Names *notes, Error *error)
{
    Candidates candidates = list_candidates(list, inputs, n_inputs, settings->derive.count);
    bool ok = true;
    for (int k = 0; ok && k < settings->derive.count; k++)
        ok = add_formula(&candidates, settings->derive.items[k], error);
    ok = ok && series_mark(&candidates.names, &settings->drop, "--drop", candidates.dropped, error);
    for (int k = 0; ok && k < settings->series.count; k++)
        ok = assign_recipe(&candidates, settings->series.items[k], error);
    drop_unnamed(&candidates, settings);
    drop_bare_ingredients(&candidates, settings);
    for (int i = 0; ok && i < list->count; i++)
        ok = !list->entries[i].derived || derive(&candidates, i, calendar, notes, error);
    ok = ok && keep_chosen(list, candidates.dropped, error);
    names_free(&candidates.names);
    free(candidates.dropped);
    if (!ok)
        return FAIL_IN(error, "%s", inputs[0].sheet->name);
    for (int k = 0; ok && k < list->count; k++)
        ok = lay_levels(&list->entries[k], calendar, error);
    return ok;
}

void series_list_free(SeriesList *list)
{
    for (int k = 0; k < list->count; k++)
        time_series_free(&list->entries[k].levels);
    for (int k = 0; k < list->n_derived; k++)
        derived_free(&list->derived[k]);
    free(list->entries);
    free(list->feeders);
    free(list->derived);
    *list = (SeriesList){0};
}

bool entry_blame(const Entry *entry, Error *error)
{
    const Sheet *sheet = entry->input->sheet;
    const Error cause = *error;
    if (entry->derived)
        return FAIL(error, "--derive: %s %s", entry_name(entry), cause.message);
    return FAIL(error, "%s: column %d: %s %s", sheet->name,
                sheet->heading[entry->column].name.column + 1, entry_name(entry), cause.message);
}
