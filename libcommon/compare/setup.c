#include "compare/setup.h"

#include "compare/commands.h"
#include "io/provenance.h"
#include "report/data/stage_files.h"

#include <stdlib.h>
#include <string.h>

/* All that is known of one side. */
typedef struct {
    json_t *texts[N_SETUP_KINDS]; /* objects, from a name to its text */
    Panel *panel;
} Facts;

static void set_text(json_t *texts, const char *name, const char *text)
{
    json_object_set_new(texts, name, json_string_nocheck(text));
}

/* A new string. */
static char *describe(const json_t *value)
{
    if (json_is_string(value))
        return memory_format("%s", without_folder(json_string_value(value)));
    if (json_is_number(value))
        return memory_format("%.15g", json_number_value(value));
    if (!json_is_array(value))
        return json_is_null(value) ? memory_format("%s", "") : json_dumps(value, JSON_ENCODE_ANY);
    Names items = {0};
    for (size_t i = 0; i < json_array_size(value); i++) {
        const json_t *item = json_array_get(value, i);
        char *text = describe(item);
        names_take(&items, memory_format(json_is_array(item) ? "[%s]" : "%s", text));
        free(text);
    }
    char *text = names_join(&items, ", ");
    names_free(&items);
    return text;
}

/* By dotted keys. */
static void flatten(json_t *texts, const char *prefix, json_t *settings)
{
    const char *key;
    json_t *value;
    json_object_foreach(settings, key, value)
    {
        char *name = memory_format("%s%s%s", prefix, *prefix ? "." : "", key);
        char *text = json_is_object(value) ? NULL : describe(value);
        if (text)
            set_text(texts, name, text);
        else
            flatten(texts, name, value);
        free(text);
        free(name);
    }
}

static void describe_data(json_t *texts, const Run *run)
{
    set_text(texts, "vintage", vintage_label(run).text);
    set_text(texts, "panel", PANEL_NAMES[run->panel]);
    set_text(texts, "first period", run_date(run, run->first).text);
    set_text(texts, "last period with data", run_date(run, run->period).text);
    if (run->origin.checksum)
        set_text(texts, "data file", run->origin.checksum);
    Names lines = {0};
    names_split(&lines, run->origin.added_sources ? run->origin.added_sources : "", "\n");
    for (int i = 0; i < lines.count; i++)
        set_text(texts, phrase("added file %d", i + 1).text, lines.items[i]);
    names_free(&lines);
}

static bool facts_read(Facts *facts, const Study *study, const Run *run, Error *error)
{
    for (SetupKind kind = 0; kind < N_SETUP_KINDS; kind++)
        facts->texts[kind] = json_object();
    Store *store = stage_file_open(run->folder, "summary.h5", error);
    if (!store)
        return false;
    json_t *settings = provenance_settings(store);
    char *history = provenance_history(store);
    json_object_del(settings, "var"); /* recorded, but of no use to a factor model */
    flatten(facts->texts[SETUP_SETTING], "", settings);
    commands_find(facts->texts[SETUP_STAGE], study, run, history);
    commands_find_files(facts->texts[SETUP_FILE], study);
    describe_data(facts->texts[SETUP_DATA], run);
    facts->panel = panel_read(store, error);
    json_decref(settings);
    free(history);
    store_close(store);
    return facts->panel != NULL;
}

static void facts_free(Facts *facts)
{
    for (SetupKind kind = 0; kind < N_SETUP_KINDS; kind++)
        json_decref(facts->texts[kind]);
    panel_free(facts->panel);
}

static void list_own_series(Facts *own, const Facts *other)
{
    Names names = {0};
    for (int i = 0; i < own->panel->n_series; i++)
        if (panel_find_series(other->panel, own->panel->series.items[i]) < 0)
            names_add(&names, own->panel->series.items[i]);
    char *text = names_join(&names, ", ");
    set_text(own->texts[SETUP_DATA], "series that the other lacks", text);
    free(text);
    names_free(&names);
}

/* The rest of the table is of the leading pair alone. */
static void list_other_data(Facts *facts, const Pairs *pairs)
{
    Names vintages = {0};
    FOR_EACH_PAIR (pair, pairs) {
        const DateText vintage = vintage_label(pair->of[SIDE_B]);
        if (pair != pairs->lead && names_find(&vintages, vintage.text) < 0 &&
            origins_differ(&pair->of[SIDE_A]->origin, &pair->of[SIDE_B]->origin))
            names_add(&vintages, vintage.text);
    }
    char *text = names_join(&vintages, ", ");
    if (vintages.count)
        set_text(facts->texts[SETUP_DATA], "other vintages whose files differ", text);
    free(text);
    names_free(&vintages);
}

/*
 * A text is NULL where a side has none. A setting that is off equals one that an earlier release
 * did not have; a file that only one side uses shows in its settings or stages.
 */
static bool differ(SetupKind kind, const char *a, const char *b)
{
    if (a && b)
        return strcmp(a, b) != 0;
    if (kind == SETUP_SETTING)
        return names_find(&NAMES("", "0", "false"), a ? a : b) < 0;
    return kind != SETUP_FILE;
}

static void add_differences(Setup *setup, SetupKind kind, const Facts facts[N_SIDES])
{
    json_t *names = json_copy(facts[SIDE_A].texts[kind]);
    json_object_update(names, facts[SIDE_B].texts[kind]);
    for (void *at = json_object_iter(names); at; at = json_object_iter_next(names, at)) {
        const char *name = json_object_iter_key(at);
        const char *a = json_string_value(json_object_get(facts[SIDE_A].texts[kind], name));
        const char *b = json_string_value(json_object_get(facts[SIDE_B].texts[kind], name));
        if (!(a || b) || !differ(kind, a, b))
            continue;
        Arena *arena = &setup->arena;
        setup->items = memory_resize(setup->items, setup->count + 1, sizeof *setup->items);
        setup->items[setup->count++] = (SetupDifference){
            kind,
            arena_format(arena, "%s", name),
            {arena_format(arena, "%s", a ? a : ""), arena_format(arena, "%s", b ? b : "")}};
    }
    json_decref(names);
}

bool setup_read(Setup *setup, const Pairs *pairs, Error *error)
{
    *setup = (Setup){0};
    Facts facts[N_SIDES] = {0};
    bool ok = true;
    for (Side side = 0; ok && side < N_SIDES; side++)
        ok = facts_read(&facts[side], &pairs->study[side], pairs->lead->of[side], error);
    if (ok) {
        list_own_series(&facts[SIDE_A], &facts[SIDE_B]);
        list_own_series(&facts[SIDE_B], &facts[SIDE_A]);
        list_other_data(&facts[SIDE_B], pairs);
        for (SetupKind kind = 0; kind < N_SETUP_KINDS; kind++)
            add_differences(setup, kind, facts);
    }
    for (Side side = 0; side < N_SIDES; side++)
        facts_free(&facts[side]);
    return ok;
}

void setup_free(Setup *setup)
{
    free(setup->items);
    arena_free(&setup->arena);
}
