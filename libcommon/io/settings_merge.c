#include "io/settings_merge.h"

#include "io/output.h"
#include "io/preset.h"
#include "io/settings.h"

#include <stdlib.h>

void settings_lay_over(json_t *settings, json_t *later)
{
    /* The one object that is a single value, and not a group of settings. */
    if (json_object_get(json_object_get(later, "dfm"), "blocks"))
        json_object_del(json_object_get(settings, "dfm"), "blocks");
    json_object_update_recursive(settings, later);
}

bool settings_merge(json_t *settings, const char *name, Error *error)
{
    char *path = preset_resolve(name);
    json_t *later = settings_load(path, error);
    free(path);
    if (!later)
        return false;
    settings_lay_over(settings, later);
    json_decref(later);
    return true;
}

bool settings_write(const json_t *settings, const char *path, Error *error)
{
    Output *output = output_begin(path, error);
    if (!output)
        return false;
    char *text = settings_text(settings, true);
    (void)fprintf(output_stream(output), "%s\n", text);
    free(text);
    const bool ok = output_commit(output, error);
    output_close(output);
    return ok;
}
