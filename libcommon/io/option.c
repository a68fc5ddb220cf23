#include "io/option.h"

#include "base/memory.h"
#include "io/vintage.h"

#include <limits.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

static bool has_range(const Option *option)
{
    return option->min != 0 || option->max != 0;
}

static bool set_real(const Option *option, double *field, const json_t *value)
{
    const double number = json_number_value(value);
    if (!json_is_number(value) ||
        (has_range(option) && (number < option->min || number > option->max)))
        return false;
    *field = number;
    return true;
}

static bool set_integer(const Option *option, int *field, const json_t *value)
{
    double number;
    if (!set_real(option, &number, value) || number != floor(number) || fabs(number) > INT_MAX)
        return false;
    *field = (int)number;
    return true;
}

static bool set_choice(const Option *option, int *field, const json_t *value)
{
    for (int i = 0; json_is_string(value) && option->choices[i]; i++)
        if (strcmp(option->choices[i], json_string_value(value)) == 0) {
            *field = i;
            return true;
        }
    return false;
}

static bool set_month(int *field, const json_t *value)
{
    *field = 0;
    return json_is_null(value) ||
           (json_is_string(value) && month_parse(json_string_value(value), field));
}

static bool set_vintage(Vintage *field, const json_t *value)
{
    *field = (Vintage){0};
    return json_is_null(value) ||
           (json_is_string(value) && vintage_parse(json_string_value(value), field));
}

static bool set_list(Names *field, const json_t *value)
{
    names_free(field);
    for (size_t i = 0; i < json_array_size(value); i++) {
        const char *item = json_string_value(json_array_get(value, i));
        if (!item)
            return false;
        names_add(field, item);
    }
    return json_is_array(value);
}

static bool set_field(const Option *option, void *field, json_t *value)
{
    switch (option->type) {
    case OPTION_FLAG:
        *(bool *)field = json_is_true(value);
        return json_is_boolean(value);
    case OPTION_INTEGER:
        return set_integer(option, field, value);
    case OPTION_REAL:
        return set_real(option, field, value);
    case OPTION_STRING:
        *(const char **)field = json_string_value(value);
        return json_is_string(value) || json_is_null(value);
    case OPTION_CHOICE:
        return set_choice(option, field, value);
    case OPTION_MONTH:
        return set_month(field, value);
    case OPTION_VINTAGE:
        return set_vintage(field, value);
    case OPTION_LIST:
        return set_list(field, value);
    case OPTION_JSON:
        *(json_t **)field = json_is_null(value) ? NULL : value;
        return true;
    }
    return false;
}

bool option_set(const Option *option, void *settings, json_t *value, Error *error)
{
    if (set_field(option, (char *)settings + option->offset, value))
        return true;
    char *expected = option_expectation(option);
    char *given = json_dumps(value, JSON_ENCODE_ANY | JSON_REAL_PRECISION(15));
    error_set(error, "cannot be %.80s; give %s", given ? given : "that", expected);
    free(given);
    free(expected);
    return false;
}

/* A path need not be UTF-8, which JSON text must be: other bytes are shown as '?'. */
static json_t *printable_string(const char *text)
{
    json_t *string = json_string(text);
    if (string)
        return string;
    char *ascii = memory_format("%s", text);
    for (char *c = ascii; *c; c++)
        if ((unsigned char)*c > 127)
            *c = '?';
    string = json_string(ascii);
    free(ascii);
    return string;
}

static json_t *get_list(const Names *names)
{
    json_t *list = json_array();
    for (int i = 0; i < names->count; i++)
        json_array_append_new(list, printable_string(names->items[i]));
    return list;
}

static json_t *get_vintage(const Vintage *vintage)
{
    return vintage->month ? json_string(vintage_text(*vintage).text) : json_null();
}

json_t *option_get(const Option *option, const void *settings)
{
    const void *field = (const char *)settings + option->offset;
    switch (option->type) {
    case OPTION_FLAG:
        return json_boolean(*(const bool *)field);
    case OPTION_INTEGER:
        return json_integer(*(const int *)field);
    case OPTION_REAL:
        return isfinite(*(const double *)field) ? json_real(*(const double *)field) : json_null();
    case OPTION_STRING:
        return *(char *const *)field ? printable_string(*(char *const *)field) : json_null();
    case OPTION_CHOICE:
        return json_string(option->choices[*(const int *)field]);
    case OPTION_MONTH:
        return *(const int *)field ? json_string(month_text(*(const int *)field).text)
                                   : json_null();
    case OPTION_VINTAGE:
        return get_vintage(field);
    case OPTION_LIST:
        return get_list(field);
    case OPTION_JSON:
        return *(json_t *const *)field ? json_incref(*(json_t *const *)field) : json_null();
    }
    return json_null();
}

json_t *option_parse(const Option *option, const char *text)
{
    json_t *value = NULL;
    if (option->type == OPTION_JSON) {
        value = json_loads(text, JSON_DECODE_ANY, NULL);
    } else if (option->type == OPTION_INTEGER || option->type == OPTION_REAL) {
        char *end;
        const double number = strtod(text, &end);
        if (end != text && *end == '\0')
            value = number == floor(number) && fabs(number) < 1e15
                        ? json_integer((json_int_t)number)
                        : json_real(number);
    }
    return value ? value : json_string_nocheck(text);
}

static char *number_expectation(const Option *option, const char *kind)
{
    if (!has_range(option))
        return memory_format("%s", kind);
    if (isinf(option->max))
        return memory_format("%s of at least %.10g", kind, option->min);
    return memory_format("%s from %.10g to %.10g", kind, option->min, option->max);
}

static char *choice_expectation(const Option *option)
{
    Names choices = {0};
    for (const char *const *choice = option->choices; *choice; choice++)
        names_add(&choices, *choice);
    char *expectation = names_join(&choices, " or ");
    names_free(&choices);
    return expectation;
}

char *option_expectation(const Option *option)
{
    switch (option->type) {
    case OPTION_FLAG:
        return memory_format("true or false");
    case OPTION_INTEGER:
        return number_expectation(option, "a whole number");
    case OPTION_REAL:
        return number_expectation(option, "a number");
    case OPTION_STRING:
        return memory_format("text in quotes");
    case OPTION_CHOICE:
        return choice_expectation(option);
    case OPTION_MONTH:
        return memory_format("a month as YYYY-MM");
    case OPTION_VINTAGE:
        return memory_format("a month as YYYY-MM, or a day as YYYY-MM-DD");
    case OPTION_LIST:
        return memory_format("a list of strings, as [\"a\", \"b\"]");
    case OPTION_JSON:
        break;
    }
    return memory_format("a JSON value");
}

bool option_names_input(const Option *option)
{
    const bool takes_files =
        option->is_file || (option->placeholder && strcmp(option->placeholder, "FILE") == 0);
    return option->key && takes_files &&
           (option->type == OPTION_STRING || option->type == OPTION_LIST);
}

void option_groups_release(const OptionGroup *groups)
{
    FOR_EACH_OPTION (group, option, groups)
        if (option->type == OPTION_LIST)
            names_free((Names *)((char *)group->settings + option->offset));
}
