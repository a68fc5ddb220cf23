#include "study/inputs/indicators.h"

#include "base/note.h"
#include "io/file.h"
#include "io/settings_merge.h"
#include "panel/catalogue.h"
#include "panel/frequency.h"
#include "panel/series.h"
#include "study/inputs/vintages.h"
#include "study/stage_lists.h"

#include <stdlib.h>
#include <string.h>

#define PRESET "indicators.json"

/* A vintage is published in the month after its own, and is the newest for a month. */
enum { CURRENT_MONTHS = 2 };

typedef struct {
    Plan *plan;
    const Names *vintages;
    const char *path; /* of the preset */
    json_t *preset;
    Error *error;
} Indicators;

static bool is_usable(const char *section, const char *key, const json_t *value)
{
    Names items = {0};
    const bool is_list = settings_names(value, &items);
    names_free(&items);
    if (strcmp(section, "transform") == 0)
        return is_list && names_find(&NAMES("add", "series", "derive"), key) >= 0;
    if (strcmp(section, "dfm") == 0)
        return strcmp(key, "blocks") == 0 && json_is_object(value);
    return strcmp(section, "bridge") == 0 && strcmp(key, "use") != 0;
}

static bool check_section(const Indicators *indicators, const char *name, json_t *section)
{
    for (void *at = json_object_iter(section); at; at = json_object_iter_next(section, at))
        if (!is_usable(name, json_object_iter_key(at), json_object_iter_value(at)))
            return FAIL(indicators->error,
                        "%s: cannot use %s.%s as it stands; give only the lists transform.add, "
                        "series and derive, dfm.blocks, and the bridge's settings",
                        indicators->path, name, json_object_iter_key(at));
    return true;
}

static bool read_preset(Indicators *indicators)
{
    Plan *plan = indicators->plan;
    const char *folder = plan->variables->indicators;
    indicators->path =
        *folder && file_exists_in(folder, PRESET)
            ? arena_format(plan->arena, "%s/" PRESET, folder)
            : arena_format(plan->arena, "%s/presets/" PRESET, plan->variables->pipelines);
    if (!settings_merge(indicators->preset, indicators->path, indicators->error))
        return false;
    json_t *preset = indicators->preset;
    for (void *at = json_object_iter(preset); at; at = json_object_iter_next(preset, at))
        if (!check_section(indicators, json_object_iter_key(at), json_object_iter_value(at)))
            return false;
    Command trial = {.stage = stage_named("bridge"), .own = true};
    const bool ok =
        command_configure(&trial, indicators->preset, indicators->path, indicators->error);
    command_free(&trial);
    return ok;
}

static Names preset_list(const Indicators *indicators, const char *key)
{
    Names items = {0};
    (void)settings_names(settings_get(indicators->preset, key), &items);
    return items;
}

/* What stands before the first of `ends`, as the series of a recipe, a formula or a part does. */
static const char *name_in(Plan *plan, const char *item, const char *ends)
{
    return arena_format(plan->arena, "%.*s", (int)strcspn(item, ends), item);
}

/* Adds the preset's items, but for those on a series of which the user has spoken. */
static void add_list(const Indicators *indicators, const char *stage, const char *key)
{
    Plan *plan = indicators->plan;
    Command *command = plan_command(plan, stage);
    const Names *given = stage_list(command, key);
    Names items = preset_list(indicators, key), spoken = {0};
    for (int i = 0; i < given->count; i++)
        names_add(&spoken, name_in(plan, given->items[i], "?=,"));
    for (int i = 0; i < items.count; i++)
        if (series_find(&spoken, name_in(plan, items.items[i], "?=,")) < 0)
            stage_list_add(command, key, items.items[i]);
    names_free(&spoken);
    names_free(&items);
}

static void add_defaults(json_t *settings, const char *key, json_t *defaults)
{
    if (!settings_get(settings, key))
        settings_put(settings, key, json_object());
    (void)json_object_update_missing(settings_get(settings, key), defaults);
}

/* FRED gives only today's values, so they are kept with the vintage that was then the newest. */
static void fetch_current(const Indicators *indicators, const Names *files)
{
    Plan *plan = indicators->plan;
    const Variables *variables = plan->variables;
    const char *newest = indicators->vintages->items[indicators->vintages->count - 1];
    Vintage vintage;
    (void)vintage_read_bound(newest, &vintage);
    if (*variables->data || (strcmp(variables->to, "latest") != 0 &&
                             vintage_at(time(NULL)).month - vintage.month > CURRENT_MONTHS))
        return;
    Names arguments = {0};
    names_extend(&arguments,
                 &NAMES("--optional", variables->fred_series_url,
                        arena_format(plan->arena, "%s/indicators/%s", variables->raw, newest)));
    for (int i = 0; i < files->count; i++)
        names_add(&arguments, name_in(plan, files->items[i], "."));
    (void)plan_fetch(plan, "fetch-series", &arguments, &(Error){0});
    names_free(&arguments);
}

static int count_lacking(const Indicators *indicators, const char *pattern)
{
    int lacking = 0;
    for (int v = 0; v < indicators->vintages->count; v++) {
        Vintage vintage;
        (void)vintage_read_bound(indicators->vintages->items[v], &vintage);
        char *path = sources_path_for(pattern, vintage);
        lacking += !file_is_regular(path);
        free(path);
    }
    return lacking;
}

static void note_if_revised(const Indicators *indicators, const char *path)
{
    Sources sources;
    if (vintages_peek(indicators->plan, indicators->vintages, path, &sources) &&
        sources.inputs[sources.count - 1].is_later)
        note_print("%s holds one set of values: each enters when published, but as later revised",
                   path);
    sources_free(&sources);
}

static void add_files(const Indicators *indicators)
{
    Plan *plan = indicators->plan;
    const Variables *variables = plan->variables;
    const bool given = *variables->indicators;
    Names files = preset_list(indicators, "transform.add");
    if (!given)
        fetch_current(indicators, &files);
    const char *folder = given
                             ? variables->indicators
                             : arena_format(plan->arena, "%s/indicators/{vintage}", variables->raw);
    for (int i = 0; i < files.count; i++) {
        const char *path = arena_format(plan->arena, "%s/%s", folder, files.items[i]);
        const bool looked_for = given || !*variables->data;
        const int count = indicators->vintages->count;
        const int lacking = looked_for ? count_lacking(indicators, path) : count;
        if (looked_for)
            stage_list_add(plan_command(plan, "transform"), "transform.add",
                           arena_format(plan->arena, "%s?", path));
        if (lacking)
            note_print("the study lacks the indicator %s in %d of %d vintages, and goes on; give "
                       "INDICATORS= a folder with %s, best of all its releases",
                       name_in(plan, files.items[i], "."), lacking, count, files.items[i]);
        else if (given)
            note_if_revised(indicators, path);
    }
    names_free(&files);
}

/* A model without blocks lets every series load on every factor. */
static void add_to_panel(const Indicators *indicators)
{
    add_files(indicators);
    add_list(indicators, "transform", "transform.series");
    add_list(indicators, "transform", "transform.derive");
    if (json_is_object(settings_get(indicators->plan->settings, "dfm.blocks")))
        add_defaults(indicators->plan->settings, "dfm.blocks",
                     settings_get(indicators->preset, "dfm.blocks"));
}

static void add_to_bridge(const Indicators *indicators)
{
    Plan *plan = indicators->plan;
    if (stage_list(plan_command(plan, "bridge"), "bridge.parts")->count)
        add_list(indicators, "bridge", "bridge.parts");
    add_defaults(plan->settings, "bridge", settings_get(indicators->preset, "bridge"));
}

/* The vintages that a dry run has not fetched are the Fed's. */
static bool is_fred_md(Plan *plan, const Names *vintages)
{
    Sources sources;
    const bool known = !vintages_peek(plan, vintages, NULL, &sources) ||
                       catalogue_knows(&sources.items[0].sheet->series, MONTHLY);
    sources_free(&sources);
    return known;
}

bool indicators_add(Plan *plan, const Names *vintages, bool usual_target, Error *error)
{
    const char **folder = &plan->variables->indicators;
    if (strcmp(*folder, "off") == 0)
        return true;
    if (!variable_check_path("INDICATORS", folder, plan->arena, error))
        return false;
    if (**folder && !file_is_folder(*folder))
        return FAIL(error, "INDICATORS=%s is not a folder; give the folder that holds the files",
                    *folder);
    const bool weighted = usual_target && plan_bridges(plan);
    if (!**folder && !(weighted && is_fred_md(plan, vintages)))
        return true;
    Indicators indicators = {plan, vintages, .preset = json_object(), .error = error};
    const bool ok = read_preset(&indicators);
    if (ok)
        add_to_panel(&indicators);
    if (ok && weighted)
        add_to_bridge(&indicators);
    else if (ok)
        note_print("the indicators get no weights as parts of GDP; that needs a bridge, as "
                   "CONFIG=robust has, and GDP as the first target, in its usual units");
    json_decref(indicators.preset);
    return ok;
}
