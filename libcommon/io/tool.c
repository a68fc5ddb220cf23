#include "io/tool.h"

#include "base/blas_guard.h"
#include "base/memory.h"
#include "base/note.h"
#include "io/flags.h"
#include "io/help.h"
#include "io/manual.h"
#include "io/overwrite_guard.h"
#include "io/preset.h"
#include "io/process.h"
#include "io/settings.h"
#include "io/temporary.h"

#include <errno.h>
#include <limits.h>
#include <signal.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { DEFAULT_SEED = 1 };

/* Flags that ask for something in place of the tool's work. */
typedef struct {
    bool help, manual, describe, list_flags, list_inputs, version, print_settings;
} Requests;

static const Option FILE_OPTIONS[] = {
    {"output", NULL, OPTION_STRING, offsetof(Tool, output_path), "PATH",
     .help = "where to write the result", .letter = 'o'},
    {"config", NULL, OPTION_STRING, offsetof(Tool, settings_path), "FILE",
     .help = "JSON settings, or the name of a preset; flags override them", .letter = 'c'},
    {"quiet", NULL, OPTION_FLAG, offsetof(Tool, quiet), .help = "no progress or notes",
     .letter = 'q'},
    {0},
};

static const Option SEED_OPTION[] = {
    {"seed", "sampler.seed", OPTION_INTEGER, offsetof(Tool, seed), "N",
     .help = "seed of the random numbers", .max = INT_MAX},
    {0},
};

static const Option IDLE_SEED_OPTION[] = {
    {"seed", NULL, OPTION_INTEGER, offsetof(Tool, seed), "N",
     .help = "no effect: this tool draws no random numbers", .max = INT_MAX},
    {0},
};

static const Option REQUEST_OPTIONS[] = {
    {"print-settings", NULL, OPTION_FLAG, offsetof(Requests, print_settings),
     .help = "print the settings in force as JSON and exit"},
    {"help", NULL, OPTION_FLAG, offsetof(Requests, help), .help = "print this help and exit",
     .letter = 'h'},
    {"manual", NULL, OPTION_FLAG, offsetof(Requests, manual),
     .help = "print this help as a man page and exit"},
    {"describe", NULL, OPTION_FLAG, offsetof(Requests, describe),
     .help = "print one sentence on what the tool does and exit"},
    {"list-flags", NULL, OPTION_FLAG, offsetof(Requests, list_flags),
     .help = "print the flags and their choices and exit"},
    {"list-inputs", NULL, OPTION_FLAG, offsetof(Requests, list_inputs),
     .help = "print the files that the settings name and exit"},
    {"version", NULL, OPTION_FLAG, offsetof(Requests, version),
     .help = "print the version and exit"},
    {0},
};

enum { COMMON_GROUPS = 3 };

/* The common options, then the tool's own. */
typedef struct {
    OptionGroup all[COMMON_GROUPS + TOOL_MAX_GROUPS + 1];
} Groups;

static Groups common_groups(Tool *tool, Requests *requests)
{
    return (Groups){{{FILE_OPTIONS, tool},
                     {tool->random ? SEED_OPTION : IDLE_SEED_OPTION, tool},
                     {REQUEST_OPTIONS, requests}}};
}

static Groups all_groups(Tool *tool, Requests *requests)
{
    Groups groups = common_groups(tool, requests);
    memcpy(groups.all + COMMON_GROUPS, tool->groups, sizeof tool->groups);
    return groups;
}

static bool apply_flags(Tool *tool, char *const *flags, const Groups *groups, Error *error)
{
    names_free(&tool->operands);
    return flags_apply(flags, groups->all, tool->values, &tool->operands, error) ||
           tool_misused(tool);
}

static bool take_operands(Tool *tool, Error *error)
{
    const Names *operands = &tool->operands;
    int next = 0;
    if (tool->first_operand && !*tool->first_operand && next < operands->count)
        *tool->first_operand = operands->items[next++];
    if (!tool->no_input && next < operands->count)
        tool->input_path = operands->items[next++];
    if (path_is_standard(tool->input_path))
        tool->input_path = NULL;
    if (path_is_standard(tool->output_path))
        tool->output_path = NULL;
    if (next == operands->count || tool->takes_command)
        return true;
    error_set(error, "unexpected argument \"%s\"; name the output with -o, or see --help",
              operands->items[next]);
    return tool_misused(tool);
}

static bool apply_settings(Tool *tool, json_t *settings, const char *name, const Groups *groups,
                           Error *error)
{
    json_array_append(tool->values, settings);
    return (settings_check(settings, groups->all, tool->groups, error) &&
            settings_apply(settings, groups->all, error)) ||
           FAIL_IN(error, "%s", name);
}

static bool apply_settings_file(Tool *tool, const Groups *groups, Error *error)
{
    char *path = preset_resolve(tool->settings_path);
    json_t *settings = settings_load(path, error);
    const bool ok = settings && apply_settings(tool, settings, path, groups, error);
    json_decref(settings);
    free(path);
    return ok;
}

static bool configure(Tool *tool, char **argv, Requests *requests, Error *error)
{
    /* The flags name the file but also override it, so they are applied on both sides of it. */
    const Groups groups = all_groups(tool, requests);
    if (!apply_flags(tool, argv + 1, &groups, error))
        return false;
    if (tool->settings_path &&
        !(apply_settings_file(tool, &groups, error) && apply_flags(tool, argv + 1, &groups, error)))
        return false;
    if (!take_operands(tool, error))
        return false;
    tool->settings = settings_in_force(groups.all);
    return true;
}

bool tool_configure(Tool *tool, json_t *settings, const char *name, const Names *flags,
                    Error *error)
{
    tool->seed = DEFAULT_SEED;
    tool->values = json_array();
    Requests requests = {0};
    const Groups groups = all_groups(tool, &requests);
    char **words = NEW(char *, flags->count + 1);
    for (int i = 0; i < flags->count; i++)
        words[i] = flags->items[i];
    const bool ok = apply_settings(tool, settings, name, &groups, error) &&
                    apply_flags(tool, words, &groups, error) && take_operands(tool, error);
    free(words);
    tool->settings = settings_in_force(groups.all);
    return ok;
}

void tool_release(Tool *tool)
{
    option_groups_release(tool->groups);
    names_free(&tool->operands);
    json_decref(tool->settings);
    json_decref(tool->values);
    free(tool->command);
}

static void list_inputs(const OptionGroup *groups)
{
    FOR_EACH_OPTION (group, option, groups) {
        if (!option_names_input(option))
            continue;
        const void *field = (const char *)group->settings + option->offset;
        if (option->type == OPTION_LIST) {
            const Names *paths = field;
            for (int i = 0; i < paths->count; i++)
                if (!option->is_file || option->is_file(paths->items[i]))
                    printf("%s\n", paths->items[i]);
        } else if (*(char *const *)field) {
            printf("%s\n", *(char *const *)field);
        }
    }
}

static bool wants_threads(const OptionGroup *groups)
{
    FOR_EACH_OPTION (group, option, groups)
        if (option->type == OPTION_INTEGER && option->flag && strcmp(option->flag, "threads") == 0)
            return *(const int *)((const char *)group->settings + option->offset) != 1;
    return false;
}

/* False if nothing was requested. */
static bool answer(Tool *tool, const Requests *requests)
{
    if (requests->help) {
        help_print(tool, common_groups(tool, &(Requests){0}).all);
    } else if (requests->manual) {
        manual_print(tool, common_groups(tool, &(Requests){0}).all);
    } else if (requests->describe) {
        printf("%.*s\n", help_first_sentence(tool), tool->summary);
    } else if (requests->list_flags) {
        help_list_flags(all_groups(tool, &(Requests){0}).all);
    } else if (requests->list_inputs) {
        list_inputs(tool->groups);
    } else if (requests->version) {
        printf("%s (ragged) %s\n", tool->name, RAGGED_VERSION);
    } else if (requests->print_settings) {
        char *text = settings_text(tool->settings, true);
        printf("%s\n", text);
        free(text);
    } else {
        return false;
    }
    return true;
}

/* The history is UTF-8, one command a line: bytes that would break either become '?'. */
static void add_quoted(Names *words, const char *word)
{
    json_t *valid_utf8 = json_string(word);
    char *printable = memory_format("%s", word);
    for (unsigned char *c = (unsigned char *)printable; *c; c++)
        if (*c < ' ' || (*c > 127 && !valid_utf8))
            *c = '?';
    names_take(words, shell_quote(printable));
    free(printable);
    json_decref(valid_utf8);
}

/*
 * A command as a shell would take it, in a new string. It leaves out -o, so that a file's bytes
 * do not depend on where it is written.
 */
static char *describe_command(const char *tool, char *const *arguments)
{
    Names words = {0};
    names_add(&words, tool);
    for (; *arguments; arguments++) {
        const char *word = *arguments;
        if ((strcmp(word, "-o") == 0 || strcmp(word, "--output") == 0) && arguments[1])
            arguments++;
        else if (strncmp(word, "-o", 2) != 0 && strncmp(word, "--output=", 9) != 0)
            add_quoted(&words, word);
    }
    char *command = names_join(&words, " ");
    names_free(&words);
    return command;
}

void tool_start(Tool *tool, int argc, char **argv)
{
    /* A closed pipe or a limit on file size is then an error like any other. */
    (void)signal(SIGPIPE, SIG_IGN);
    (void)signal(SIGXFSZ, SIG_IGN);
    if (argc < 1)
        exit(STATUS_USAGE);
    blas_guard_reserve(1);
    tool->seed = DEFAULT_SEED;
    tool->values = json_array();
    tool->command = describe_command(tool->name, argv + 1);

    guard_begin();
    Requests requests = {0};
    Error error;
    if (!configure(tool, argv, &requests, &error))
        exit(tool_finish(tool, false, &error));
    if (answer(tool, &requests))
        exit(tool_finish(tool, true, &error));
    notes_from(tool->quiet ? NULL : tool->name);
    if (blas_guard_threads() && wants_threads(tool->groups))
        note_print("using one thread, since this OpenBLAS was built for no more; install "
                   "libopenblas0-pthread, or give --threads 1");
}

bool tool_misused(Tool *tool)
{
    tool->misused = true;
    return false;
}

static void print_line(const Tool *tool, const Error *line)
{
    (void)fprintf(stderr, "%s: %s\n", tool->name, line->message);
}

void tool_note(const Tool *tool, const char *format, ...)
{
    if (tool->quiet)
        return;
    Error note;
    va_list arguments;
    va_start(arguments, format);
    error_set_list(&note, format, arguments);
    va_end(arguments);
    print_line(tool, &note);
}

static bool flush_standard_output(Error *error)
{
    return (fflush(stdout) == 0 && !ferror(stdout)) ||
           FAIL(error, "standard output: cannot write: %s; check where it goes", strerror(errno));
}

int tool_finish(Tool *tool, bool ok, Error *error)
{
    ok = (tool->finish_stores ? tool->finish_stores(tool, ok, error) : ok) &&
         flush_standard_output(error);
    if (!ok && *error->message)
        print_line(tool, error);
    guard_end();
    tool_release(tool);
    if (ok)
        return STATUS_DONE;
    return tool->misused ? STATUS_USAGE : STATUS_FAILED;
}
