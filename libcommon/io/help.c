#include "io/help.h"

#include "base/memory.h"

#include <stdlib.h>
#include <string.h>

enum { HELP_COLUMN = 28, HELP_WIDTH = 80 };

void help_print_wrapped(const char *text, int column, int indent)
{
    for (bool first = true; *text; first = false) {
        const int length = (int)strcspn(text, " \n");
        if (!first && column + 1 + length > HELP_WIDTH)
            column = printf("\n%*s", indent, "") - 1;
        else if (!first)
            column += printf(" ");
        column += printf("%.*s", length, text);
        text += length;
        text += strspn(text, " \n");
    }
    printf("\n");
}

static void add_note(Names *notes, const char *label, char *text)
{
    char *note = memory_format("%s%s", label, text);
    names_add(notes, note);
    free(note);
    free(text);
}

static bool worth_showing(const json_t *value)
{
    return !json_is_null(value) && !json_is_false(value) &&
           !(json_is_array(value) && json_array_size(value) == 0);
}

char *help_description(const Option *option, const void *settings)
{
    Names notes = {0};
    if (option->type == OPTION_CHOICE)
        add_note(&notes, "", option_expectation(option));
    if (option->type == OPTION_LIST && option->flag)
        names_add(&notes, "may be repeated");
    json_t *value = option_get(option, settings);
    if (worth_showing(value))
        add_note(&notes, "default ", json_dumps(value, JSON_ENCODE_ANY | JSON_REAL_PRECISION(15)));
    json_decref(value);
    if (option->flag && option->key)
        add_note(&notes, "setting ", memory_format("%s", option->key));
    char *joined = names_join(&notes, "; ");
    char *text = notes.count ? memory_format("%s (%s)", option->help, joined)
                             : memory_format("%s", option->help);
    free(joined);
    names_free(&notes);
    return text;
}

const char *help_placeholder(const Option *option)
{
    if (option->type == OPTION_FLAG)
        return NULL;
    return option->placeholder ? option->placeholder : "VALUE";
}

int help_first_sentence(const Tool *tool)
{
    const char *stop = strstr(tool->summary, ". ");
    return stop ? (int)(stop + 1 - tool->summary) : (int)strlen(tool->summary);
}

const char *help_synopsis(const Tool *tool)
{
    return tool->synopsis ? tool->synopsis : "[INPUT] [-o OUTPUT]";
}

static int print_name(const Option *option)
{
    if (!option->flag)
        return printf("  %s", option->key);
    int column = option->letter ? printf("  -%c, ", option->letter) : printf("      ");
    column += printf("--%s", option->flag);
    if (help_placeholder(option))
        column += printf(" %s", help_placeholder(option));
    return column;
}

static void print_options(const char *heading, const OptionGroup *groups, bool flagged)
{
    FOR_EACH_OPTION (group, option, groups) {
        if (flagged != (option->flag != NULL))
            continue;
        if (heading)
            printf("\n%s:\n", heading);
        heading = NULL;
        int column = print_name(option);
        if (column > HELP_COLUMN - 2)
            column = printf("\n") - 1;
        printf("%*s", HELP_COLUMN - column, "");
        char *text = help_description(option, group->settings);
        help_print_wrapped(text, HELP_COLUMN, HELP_COLUMN);
        free(text);
    }
}

void help_print(const Tool *tool, const OptionGroup *common)
{
    printf("Usage: %s [options] %s\n\n", tool->name, help_synopsis(tool));
    help_print_wrapped(tool->summary, 0, 0);
    print_options("Options", tool->groups, true);
    print_options("Settings without a flag", tool->groups, false);
    print_options("Common options", common, true);
    printf("\nExample:\n");
    for (const char *line = tool->example; *line; line += strspn(line, "\n")) {
        const int length = (int)strcspn(line, "\n");
        printf("  %.*s\n", length, line);
        line += length;
    }
}

void help_list_flag(const Option *option)
{
    printf("--%s", option->flag);
    for (const char *const *choice = option->choices; choice && *choice; choice++)
        printf(" %s", *choice);
    printf("\n");
}

void help_list_flags(const OptionGroup *groups)
{
    FOR_EACH_OPTION (group, option, groups)
        if (option->flag)
            help_list_flag(option);
}

static const char *type_name(const Option *option)
{
    static const char *const NAMES[] = {
        [OPTION_FLAG] = "switch",     [OPTION_INTEGER] = "integer", [OPTION_REAL] = "number",
        [OPTION_STRING] = "text",     [OPTION_CHOICE] = "choice",   [OPTION_MONTH] = "month",
        [OPTION_VINTAGE] = "vintage", [OPTION_LIST] = "list",       [OPTION_JSON] = "json",
    };
    if (option_names_input(option))
        return option->type == OPTION_LIST ? "files" : "file";
    return NAMES[option->type];
}

void help_list_option(const Option *option)
{
    printf("%s\t%s\t%s", option->flag, type_name(option), option->help);
    if (option->type == OPTION_CHOICE) {
        char *choices = option_expectation(option);
        printf(" (%s)", choices);
        free(choices);
    }
    printf("\n");
}
