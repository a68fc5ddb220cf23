#include "io/provenance.h"

#include "base/memory.h"
#include "io/attribute.h"
#include "io/settings.h"

#include <stdlib.h>
#include <string.h>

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
