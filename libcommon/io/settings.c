#include "io/settings.h"

#include "base/memory.h"
#include "io/limits.h"
#include "io/text.h"

#include <stdlib.h>
#include <string.h>

static const char *const SECTIONS[] = {"transform", "pattern", "dfm",     "var",   "sampler",
                                       "bridge",    "summary", "outlook", "report"};
const char *const MODEL_NAMES[] = {"dfm", "var", NULL};

static bool unknown_key(const char *key, const Names *known, Error *error)
{
    const char *nearest = names_nearest(known, key);
    if (nearest)
        return FAIL(error, "unknown setting \"%s\"; did you mean \"%s\"?", key, nearest);
    char *all = names_join(known, ", ");
    error_set(error, "unknown setting \"%s\"; use one of %s", key, all);
    free(all);
    return false;
}

static bool check_top_entry(const char *key, json_t *value, const Names *known, Error *error)
{
    if (names_find(known, key) < 0)
        return unknown_key(key, known, error);
    if (strcmp(key, "model") != 0)
        return json_is_object(value) ||
               FAIL(error, "\"%s\" is a section; write its settings between { and }", key);
    int model;
    const Option option = {.type = OPTION_CHOICE, .choices = MODEL_NAMES};
    return option_set(&option, &model, value, error) || FAIL_IN(error, "model");
}

static bool check_top_level(json_t *settings, Error *error)
{
    if (!json_is_object(settings))
        return FAIL(error, "is not a JSON object; write the settings between { and }");
    Names known = {0};
    names_add(&known, "model");
    for (size_t i = 0; i < COUNT_OF(SECTIONS); i++)
        names_add(&known, SECTIONS[i]);
    bool ok = true;
    for (void *at = json_object_iter(settings); at && ok; at = json_object_iter_next(settings, at))
        ok = check_top_entry(json_object_iter_key(at), json_object_iter_value(at), &known, error);
    names_free(&known);
    return ok;
}

static json_t *parse(const char *path, Error *error)
{
    Text text;
    json_t *settings = NULL;
    if (text_read(&text, path, LIMIT_SETTINGS_BYTES, error) && text_decode(&text, error)) {
        json_error_t cause;
        settings = json_loadb(text.bytes, text.size, JSON_REJECT_DUPLICATES, &cause);
        if (!settings)
            error_set(error, "%s:%d: %s; correct the JSON there", path, cause.line, cause.text);
    }
    text_free(&text);
    return settings;
}

json_t *settings_load(const char *path, Error *error)
{
    json_t *settings = parse(path, error);
    if (!settings || check_top_level(settings, error))
        return settings;
    error_prefix(error, "%s", path);
    json_decref(settings);
    return NULL;
}

static bool lies_under(const char *key, const char *prefix)
{
    const size_t length = strlen(prefix);
    return strncmp(key, prefix, length) == 0 && key[length] == '.';
}

/* The names that options have directly under `prefix`: "priors" for dfm.priors.x under "dfm". */
static Names names_under(const OptionGroup *groups, const char *prefix)
{
    Names names = {0};
    FOR_EACH_OPTION (group, option, groups) {
        if (!option->key || !lies_under(option->key, prefix))
            continue;
        const char *rest = option->key + strlen(prefix) + 1;
        char *name = memory_format("%.*s", (int)strcspn(rest, "."), rest);
        if (names_find(&names, name) < 0)
            names_add(&names, name);
        free(name);
    }
    return names;
}

json_t *settings_get(json_t *settings, const char *key)
{
    for (;;) {
        const size_t length = strcspn(key, ".");
        settings = json_object_getn(settings, key, length);
        if (!settings || key[length] == '\0')
            return settings;
        key += length + 1;
    }
}

static bool check_object(json_t *settings, const char *prefix, const OptionGroup *groups,
                         Error *error)
{
    json_t *object = settings_get(settings, prefix);
    if (!object)
        return true;
    if (!json_is_object(object))
        return FAIL(error, "%s: is a group of settings; write them between { and }", prefix);
    Names known = names_under(groups, prefix);
    bool ok = true;
    for (void *at = json_object_iter(object); at && ok; at = json_object_iter_next(object, at))
        ok = names_find(&known, json_object_iter_key(at)) >= 0 ||
             unknown_key(json_object_iter_key(at), &known, error);
    names_free(&known);
    return ok || FAIL_IN(error, "%s", prefix);
}

/* Checks each object on the way to a key: "dfm" and "dfm.priors" for dfm.priors.x. */
static bool check_parents(json_t *settings, const char *key, const OptionGroup *groups,
                          Error *error)
{
    bool ok = true;
    for (const char *dot = strchr(key, '.'); dot && ok; dot = strchr(dot + 1, '.')) {
        char *prefix = memory_format("%.*s", (int)(dot - key), key);
        ok = check_object(settings, prefix, groups, error);
        free(prefix);
    }
    return ok;
}

bool settings_check(json_t *settings, const OptionGroup *groups, const OptionGroup *owners,
                    Error *error)
{
    FOR_EACH_OPTION (group, option, owners)
        if (option->key && !option->borrowed &&
            !check_parents(settings, option->key, groups, error))
            return false;
    return true;
}

bool settings_apply(json_t *settings, const OptionGroup *groups, Error *error)
{
    FOR_EACH_OPTION (group, option, groups) {
        json_t *value = option->key ? settings_get(settings, option->key) : NULL;
        if (value && !option_set(option, group->settings, value, error))
            return FAIL_IN(error, "%s", option->key);
    }
    return true;
}

void settings_put(json_t *object, const char *key, json_t *value)
{
    for (const char *dot; (dot = strchr(key, '.')); key = dot + 1) {
        const size_t length = (size_t)(dot - key);
        if (!json_object_getn(object, key, length))
            json_object_setn_new(object, key, length, json_object());
        object = json_object_getn(object, key, length);
    }
    if (value)
        json_object_set_new(object, key, value);
    else
        json_object_del(object, key);
}

json_t *settings_in_force(const OptionGroup *groups)
{
    json_t *settings = json_object();
    FOR_EACH_OPTION (group, option, groups)
        if (option->key && !option->incidental)
            settings_put(settings, option->key, option_get(option, group->settings));
    return settings;
}

char *settings_text(const json_t *settings, bool indented)
{
    /* Fifteen digits print 0.1 as it was typed; seventeen are always exact. */
    const size_t layout = indented ? JSON_INDENT(2) : 0;
    char *text = json_dumps(settings, layout | JSON_REAL_PRECISION(15));
    json_t *read_back = json_loads(text, 0, NULL);
    if (!json_equal(settings, read_back)) {
        free(text);
        text = json_dumps(settings, layout | JSON_REAL_PRECISION(17));
    }
    json_decref(read_back);
    return text;
}

bool settings_names(const json_t *value, Names *names)
{
    const size_t count = json_is_array(value) ? json_array_size(value) : 1;
    for (size_t i = 0; i < count; i++) {
        const char *name =
            json_string_value(json_is_array(value) ? json_array_get(value, i) : value);
        if (!name)
            return false;
        names_add(names, name);
    }
    return true;
}
