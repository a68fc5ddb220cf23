#include "io/flags.h"

#include "base/memory.h"

#include <stdlib.h>
#include <string.h>

/* One flag as it was typed. */
typedef struct {
    const Option *option;
    void *settings;
    const char *value; /* joined to the flag, or NULL */
    bool negated;
} Flag;

static bool is_named(const Option *option, const char *name, size_t length)
{
    return option->flag && strlen(option->flag) == length &&
           strncmp(option->flag, name, length) == 0;
}

static bool matches(const Option *option, const char *word, Flag *flag)
{
    if (word[1] != '-') {
        flag->value = word[2] ? word + 2 : NULL;
        return option->letter == word[1];
    }
    const char *name = word + 2;
    const size_t length = strcspn(name, "=");
    flag->value = name[length] ? name + length + 1 : NULL;
    flag->negated = option->type == OPTION_FLAG && strncmp(name, "no-", 3) == 0 &&
                    is_named(option, name + 3, length - 3);
    return flag->negated || is_named(option, name, length);
}

static void explain_unknown(const char *word, const OptionGroup *groups, Error *error)
{
    Names known = {0};
    FOR_EACH_OPTION (group, option, groups)
        if (option->flag)
            names_add(&known, option->flag);
    char *typed = memory_format("%.*s", (int)strcspn(word, "="), word);
    const char *nearest = names_nearest(&known, typed + strspn(typed, "-"));
    if (nearest)
        error_set(error, "unknown option %s; did you mean --%s?", typed, nearest);
    else
        error_set(error, "unknown option %s; see --help", typed);
    free(typed);
    names_free(&known);
}

static bool find_flag(const char *word, const OptionGroup *groups, Flag *flag, Error *error)
{
    FOR_EACH_OPTION (group, option, groups) {
        *flag = (Flag){.option = option, .settings = group->settings};
        if (matches(option, word, flag))
            return true;
    }
    explain_unknown(word, groups, error);
    return false;
}

int flags_span(const char *word, const OptionGroup *groups)
{
    Flag flag;
    if (!find_flag(word, groups, &flag, &(Error){0}))
        return 0;
    return flag.option->type == OPTION_FLAG || flag.value ? 1 : 2;
}

/* A repeated flag adds to its own earlier values, which `lists` keeps, but not to the file's. */
static json_t *value_of(const Flag *flag, json_t *lists)
{
    const Option *option = flag->option;
    if (option->type == OPTION_FLAG)
        return json_boolean(!flag->negated);
    json_t *value = option_parse(option, flag->value);
    if (option->type != OPTION_LIST)
        return value;
    if (!json_object_get(lists, option->flag))
        json_object_set_new(lists, option->flag, json_array());
    json_t *list = json_object_get(lists, option->flag);
    json_array_append_new(list, value);
    return json_incref(list);
}

/* Applies the flag at **cursor, and moves the cursor on if the next word is its value. */
static bool apply_flag(char *const **cursor, const OptionGroup *groups, json_t *values,
                       json_t *lists, Error *error)
{
    Flag flag;
    if (!find_flag(**cursor, groups, &flag, error))
        return false;
    const Option *option = flag.option;
    if (option->type == OPTION_FLAG && flag.value)
        return FAIL(error, "--%s takes no value; see --help", option->flag);
    if (option->type != OPTION_FLAG && !flag.value) {
        if (!(*cursor)[1])
            return FAIL(error, "--%s needs a value; see --help", option->flag);
        flag.value = *++*cursor;
    }
    json_t *value = value_of(&flag, lists);
    json_array_append_new(values, value);
    return option_set(option, flag.settings, value, error) || FAIL_IN(error, "--%s", option->flag);
}

bool flags_apply(char *const *words, const OptionGroup *groups, json_t *values, Names *operands,
                 Error *error)
{
    json_t *lists = json_object();
    bool ok = true, flags_ended = false;
    for (; ok && *words; words++) {
        if (flags_ended || (*words)[0] != '-' || (*words)[1] == '\0')
            names_add(operands, *words);
        else if (strcmp(*words, "--") == 0)
            flags_ended = true;
        else
            ok = apply_flag(&words, groups, values, lists, error);
    }
    json_decref(lists);
    return ok;
}
