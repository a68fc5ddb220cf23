#include "study/variables.h"

#include "io/file.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define FIELD(name) offsetof(Variables, name)

static const struct {
    const char *name;
    size_t offset;
    const char *usual;
} VARIABLES[] = {
    {"DATA", FIELD(data), ""},
    {"OPTIONS", FIELD(options), ""},
    {"OUT", FIELD(out), ""},
    {"FROM", FIELD(from), "2020-01"},
    {"TO", FIELD(to), "2022-12"},
    {"PANELS", FIELD(panels), "unbalanced balanced"},
    {"TARGET", FIELD(target), ""},
    {"CONFIG", FIELD(config), NULL},
    {"SEED", FIELD(seed), ""},
    {"THREADS", FIELD(threads), "1"},
    {"KEEP", FIELD(keep), "all"},
    {"RIVALS", FIELD(rivals), ""},
    {"RAW", FIELD(raw), "vintages/raw"},
    {"FRED_URL", FIELD(fred_url), "https://www.stlouisfed.org"},
    {"FRED_SERIES_URL", FIELD(fred_series_url), "https://fred.stlouisfed.org"},
    {"GDP", FIELD(gdp), ""},
    {"INDICATORS", FIELD(indicators), ""},
    {"INDEXES", FIELD(indexes), ""},
    {"CLUSTER", FIELD(cluster), ""},
    {"CLUSTER_OPTIONS", FIELD(cluster_options), ""},
    {"CLUSTER_STAGES", FIELD(cluster_stages), "gibbs-dfm gibbs-var summarize"},
    {"BIN", FIELD(bin), NULL},
    {"PIPELINES", FIELD(pipelines), NULL},
};

static const char **field(Variables *variables, size_t row)
{
    return (const char **)((char *)variables + VARIABLES[row].offset);
}

Names variables_list(void)
{
    Names names = {0};
    for (size_t i = 0; i < COUNT_OF(VARIABLES); i++)
        names_add(&names, VARIABLES[i].name);
    FOR_EACH_STAGE(stage)
    if (stage->variable)
        names_add(&names, stage->variable);
    return names;
}

static const char **find(Variables *variables, const char *name)
{
    for (size_t i = 0; i < COUNT_OF(VARIABLES); i++)
        if (strcmp(VARIABLES[i].name, name) == 0)
            return field(variables, i);
    FOR_EACH_STAGE(stage)
    if (stage->variable && strcmp(stage->variable, name) == 0)
        return &variables->stages[stage - STAGES];
    return NULL;
}

bool variables_assign(Variables *variables, const char *word, Arena *arena, Error *error)
{
    const char *value = strchr(word, '=') + 1;
    const char *name = arena_format(arena, "%.*s", (int)(value - 1 - word), word);
    const char **found = find(variables, name);
    if (!found)
        return FAIL(error, "unknown variable %s; see ragged help", name);
    const bool adds = found == &variables->target && *found;
    *found = adds ? arena_format(arena, "%s,%s", *found, value) : value;
    return true;
}

char *variables_own_folder(void)
{
    char *path = realpath("/proc/self/exe", NULL);
    if (!path)
        return memory_format(".");
    *strrchr(path, '/') = '\0';
    return path;
}

void variables_fill(Variables *variables, const Variables *defaults, Arena *arena)
{
    Variables given = *defaults;
    for (size_t i = 0; i < COUNT_OF(VARIABLES); i++)
        if (!*field(variables, i))
            *field(variables, i) = *field(&given, i) ? *field(&given, i) : VARIABLES[i].usual;
    FOR_EACH_STAGE(stage)
    if (!variables->stages[stage - STAGES])
        variables->stages[stage - STAGES] = "";
    /* Built or installed, the tools are in bin/ beside pipelines/. */
    const char *own = arena_adopt(arena, variables_own_folder());
    if (!variables->bin)
        variables->bin = own;
    if (!variables->pipelines)
        variables->pipelines = arena_format(arena, "%s/../pipelines", own);
}

static const char *from_home(const char *path, Arena *arena)
{
    const char *home = getenv("HOME");
    return strncmp(path, "~/", 2) == 0 ? arena_format(arena, "%s%s", home ? home : "", path + 1)
                                       : path;
}

bool variable_check_path(const char *name, const char **value, Arena *arena, Error *error)
{
    *value = from_home(*value, arena);
    return !**value || access(*value, F_OK) == 0 ||
           FAIL(error, "%s=%s: no such folder or file; check the path", name, *value);
}

static bool make_absolute(const char *name, const char **value, Arena *arena, Error *error)
{
    const char *path = arena_adopt(arena, realpath(from_home(*value, arena), NULL));
    if (!path)
        return FAIL(error, "%s=%s: no such folder; check the path", name, *value);
    *value = path;
    return true;
}

static bool check_out(Variables *variables, Arena *arena, Error *error)
{
    const char *out = variables->out;
    if (!*out || *out == '-')
        return FAIL(error, "OUT=%s is not a folder's name; give one, as OUT=results", out);
    if (*out == '~')
        return FAIL(error, "OUT=%s: your shell left the ~ as it is; write the full path", out);
    int length = (int)strlen(out);
    while (length > 1 && out[length - 1] == '/')
        length--;
    variables->out = arena_format(arena, "%.*s", length, out);
    return true;
}

static bool check_config(Variables *variables, Arena *arena, Error *error)
{
    if (!variables->config) {
        variables->config = "";
        return true;
    }
    const char *name = from_home(variables->config, arena);
    const char *folder = arena_format(arena, "%s/presets", variables->pipelines);
    const bool is_path = file_is_regular(name) || strchr(name, '/');
    variables->config = is_path ? name : arena_format(arena, "%s/%s.json", folder, name);
    if (file_is_regular(variables->config))
        return true;
    Names presets = {0};
    (void)file_list(folder, "*.json", &presets);
    for (int i = 0; i < presets.count; i++)
        *strrchr(presets.items[i], '.') = '\0';
    error_set(error, "CONFIG=%s: no such file; give one, or a preset of %s: %s", name, folder,
              (char *)arena_adopt(arena, names_join(&presets, " ")));
    names_free(&presets);
    return false;
}

bool variables_check(Variables *variables, Arena *arena, Error *error)
{
    const char *threads = variables->threads, *keep = variables->keep;
    if (strcmp(keep, "all") != 0 && strcmp(keep, "summaries") != 0)
        return FAIL(error, "KEEP=%s: use all or summaries", keep);
    if (strcmp(threads, "chains") != 0 &&
        (*threads < '1' || threads[strspn(threads, "0123456789")]))
        return FAIL(error, "THREADS=%s is not a number of threads; try 1", threads);
    return make_absolute("BIN", &variables->bin, arena, error) &&
           make_absolute("PIPELINES", &variables->pipelines, arena, error) &&
           check_out(variables, arena, error) && check_config(variables, arena, error) &&
           variable_check_path("RIVALS", &variables->rivals, arena, error);
}
