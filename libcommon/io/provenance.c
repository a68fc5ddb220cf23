#include "io/provenance.h"

#include "base/memory.h"
#include "io/attribute.h"
#include "io/settings.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

static bool needs_quotes(const char *word)
{
    for (const char *c = word; *c; c++)
        if (!isalnum((unsigned char)*c) && !strchr("-_./:=,+@%", *c))
            return true;
    return *word == '\0';
}

/* The history is UTF-8, one command a line: bytes that would break either become '?'. */
static void add_quoted(Names *words, const char *word)
{
    json_t *valid_utf8 = json_string(word);
    char *quoted = NEW(char, 4 * strlen(word) + 3);
    const char *quote = needs_quotes(word) ? "'" : "";
    char *end = stpcpy(quoted, quote);
    for (const unsigned char *c = (const unsigned char *)word; *c; c++) {
        if (*c == '\'')
            end = stpcpy(end, "'\\''");
        else
            *end++ = (char)(*c < ' ' || (*c > 127 && !valid_utf8) ? '?' : *c);
    }
    stpcpy(end, quote);
    names_add(words, quoted);
    free(quoted);
    json_decref(valid_utf8);
}

char *provenance_command(const char *tool, char *const *arguments)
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

char *provenance_history(const Store *store)
{
    return store_get_text(store, "/", "history");
}

json_t *provenance_settings(const Store *store)
{
    char *text = store_get_text(store, "/", "config");
    json_t *settings = text ? json_loads(text, 0, NULL) : NULL;
    free(text);
    return settings;
}

static bool record_history(Store *store, const char *command, Error *error)
{
    char *earlier = provenance_history(store);
    char *history =
        earlier ? memory_format("%s\n%s", earlier, command) : memory_format("%s", command);
    const bool ok = store_set_text(store, "/", "history", history, error);
    free(history);
    free(earlier);
    return ok;
}

static bool record_config(Store *store, json_t *settings, Error *error)
{
    json_t *config = provenance_settings(store);
    if (!json_is_object(config)) {
        json_decref(config);
        config = json_object();
    }
    json_object_update_recursive(config, settings);
    char *text = settings_text(config, false);
    const bool ok = store_set_text(store, "/", "config", text, error);
    free(text);
    json_decref(config);
    return ok;
}

bool provenance_record(Store *store, const char *command, json_t *settings, Error *error)
{
    return record_history(store, command, error) && record_config(store, settings, error);
}
