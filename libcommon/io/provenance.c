#include "io/provenance.h"

#include "base/memory.h"
#include "io/attribute.h"
#include "io/process.h"
#include "io/settings.h"

#include <stdlib.h>
#include <string.h>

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
