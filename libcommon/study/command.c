#include "study/command.h"

#include "base/memory.h"
#include "io/file.h"
#include "io/process.h"
#include "panel/series.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <xxhash.h>

bool command_read(Command *command, const Stage *stage, const char *variable, const char *bin,
                  Error *error)
{
    *command = (Command){.stage = stage};
    Names given = {0};
    const bool split = shell_split(variable, &given, error);
    const bool switched = stage->traits & STAGE_SWITCHED && given.count == 1 &&
                          names_find(&NAMES("on", "off"), given.items[0]) >= 0;
    if (given.count == 0 || *given.items[0] == '-' || switched)
        names_add(&command->words, stage->name);
    if (switched)
        names_take(&command->words, memory_format("--%s", stage->name));
    names_extend(&command->words, &given);
    names_free(&given);
    if (!split)
        return FAIL_IN(error, "%s=%s", stage->variable, variable);
    command->program = process_find(command->words.items[0]);
    if (!command->program)
        return FAIL(error,
                    "cannot run %s as the stage %s; check its path and that it is executable",
                    command->words.items[0], stage->name);
    char *own = memory_format("%s/%s", bin, stage->name);
    command->own = file_is_same(command->program, own);
    free(own);
    return true;
}

static bool is_auto(const Option *option, json_t *settings)
{
    const char *text = option->key ? json_string_value(settings_get(settings, option->key)) : NULL;
    return option->type == OPTION_JSON && text && strcmp(text, "auto") == 0;
}

bool settings_have_auto(json_t *settings)
{
    for (const Option *option = choice_options; option->help; option++)
        if (is_auto(option, settings))
            return true;
    return false;
}

void settings_drop_auto(json_t *settings)
{
    for (const Option *option = choice_options; option->help; option++)
        if (is_auto(option, settings))
            settings_put(settings, option->key, NULL);
}

bool command_configure(Command *command, json_t *settings, const char *name, Error *error)
{
    stage_tool_free(command->tool);
    command->tool = stage_tool_new(command->stage);
    if (!command->stage->tables->options)
        return true;
    json_t *shown = json_deep_copy(settings);
    if (!(command->stage->traits & STAGE_CHOOSES))
        settings_drop_auto(shown);
    Names flags = {0};
    for (int i = 1; command->own && i < command->words.count; i++)
        names_add(&flags, command->words.items[i]);
    names_extend(&flags, &command->added);
    const bool ok = tool_configure(&command->tool->tool, shown, name, &flags, error);
    names_free(&flags);
    json_decref(shown);
    return ok || !command->own || FAIL_IN(error, "%s", command->stage->name);
}

bool command_has_flag(const Command *command, const char *flag)
{
    const size_t length = strlen(flag);
    for (int i = 1; i < command->words.count; i++) {
        const char *word = command->words.items[i];
        if (strncmp(word, "--", 2) == 0 && strcspn(word + 2, "=") == length &&
            strncmp(word + 2, flag, length) == 0)
            return true;
    }
    return false;
}

static char *fingerprint_of(const char *path, XXH128_hash_t hash)
{
    return memory_format("%s %016" PRIx64 "%016" PRIx64, basename(path), hash.high64, hash.low64);
}

char *fingerprint_bytes(const char *path, const char *bytes, size_t size)
{
    return fingerprint_of(path, XXH3_128bits(bytes, size));
}

char *fingerprint_file(const char *path)
{
    FILE *stream = file_is_regular(path) ? fopen(path, "r") : NULL;
    if (!stream)
        return memory_format("%s", basename(path));
    XXH3_state_t *state = XXH3_createState();
    if (!state)
        memory_exhausted();
    XXH3_128bits_reset(state);
    char block[1 << 16];
    for (size_t size; (size = fread(block, 1, sizeof block, stream)) > 0;)
        XXH3_128bits_update(state, block, size);
    char *text = fingerprint_of(path, XXH3_128bits_digest(state));
    XXH3_freeState(state);
    (void)fclose(stream);
    return text;
}

static bool names_files(const Option *option)
{
    return !option->incidental &&
           (option->is_file || (option->placeholder && strcmp(option->placeholder, "FILE") == 0));
}

static bool is_file(const Option *option, const char *value)
{
    return !option->is_file || option->is_file(value);
}

/* A final '?', which lets a file be absent, is no part of its name. */
static void add_values(const Option *option, const void *settings, Names *files)
{
    const void *field = (const char *)settings + option->offset;
    if (option->type == OPTION_LIST)
        names_extend(files, field);
    else if (option->type == OPTION_STRING && *(char *const *)field)
        names_add(files, *(char *const *)field);
    for (int i = 0; i < files->count; i++)
        if (!file_is_regular(files->items[i]))
            (void)series_strip_optional(files->items[i]);
}

/* The value of --flag=VALUE, or else the word. */
static const char *value_in(const char *word)
{
    return strncmp(word, "--", 2) == 0 && strchr(word, '=') ? strchr(word, '=') + 1 : word;
}

/* The words whose meaning no table gives: another program's, or those for a tool without one. */
static Names unread_words(const Command *command)
{
    Names words = {0};
    if (!command->own)
        names_extend(&words, &command->words);
    if (!command->stage->tables->options)
        names_extend(&words, &command->added);
    return words;
}

void command_list_files(const Command *command, Names *files)
{
    FOR_EACH_OPTION (group, option, command->tool->tool.groups) {
        Names values = {0};
        if (names_files(option))
            add_values(option, group->settings, &values);
        for (int i = 0; i < values.count; i++)
            if (is_file(option, values.items[i]))
                names_add(files, values.items[i]);
        names_free(&values);
    }
    Names words = unread_words(command);
    for (int i = 0; i < words.count; i++)
        if (file_is_regular(value_in(words.items[i])))
            names_add(files, value_in(words.items[i]));
    names_free(&words);
}

static char *describe_value(const Option *option, const void *settings)
{
    if (names_files(option)) {
        Names files = {0}, prints = {0};
        add_values(option, settings, &files);
        for (int i = 0; i < files.count; i++)
            names_take(&prints, is_file(option, files.items[i])
                                    ? fingerprint_file(files.items[i])
                                    : memory_format("%s", files.items[i]));
        char *text = names_join(&prints, ", ");
        names_free(&prints);
        names_free(&files);
        return text;
    }
    json_t *value = option_get(option, settings);
    char *text = json_dumps(value, JSON_ENCODE_ANY);
    json_decref(value);
    return text;
}

void command_record(const Command *command, const json_t *settings, Names *lines)
{
    names_take(lines, fingerprint_file(command->program));
    Names words = unread_words(command);
    for (int i = 0; i < words.count; i++) {
        const char *word = words.items[i], *value = value_in(word);
        char *print = file_is_regular(value) ? fingerprint_file(value) : memory_format("%s", value);
        names_take(lines, memory_format("%.*s%s", (int)(value - word), word, print));
        free(print);
    }
    names_free(&words);
    if (!command->own)
        names_take(lines, settings_text(settings, false));
    if (command->tool->tool.random)
        names_take(lines, memory_format("seed: %d", command->tool->tool.seed));
    FOR_EACH_OPTION (group, option, command->tool->tool.groups) {
        /* Of the incidental flags, those that ask for a file must be acted on. */
        if (option->incidental && option->type != OPTION_STRING)
            continue;
        char *value = describe_value(option, group->settings);
        names_take(lines, memory_format("%s: %s", option->key ? option->key : option->flag, value));
        free(value);
    }
}

void command_free(Command *command)
{
    names_free(&command->words);
    names_free(&command->added);
    free(command->program);
    stage_tool_free(command->tool);
}
