#include "panel/sources.h"

#include "base/memory.h"
#include "io/attribute.h"
#include "io/month.h"
#include "panel/codes.h"

#include <stdlib.h>
#include <string.h>

static void add_path(Names *paths, const char *pattern, int vintage)
{
    static const char placeholder[] = "{vintage}";
    char *path = memory_format("%s", pattern);
    for (const char *found; (found = strstr(path, placeholder));) {
        char *filled = memory_format("%.*s%s%s", (int)(found - path), path,
                                     month_text(vintage).text, found + strlen(placeholder));
        free(path);
        path = filled;
    }
    names_add(paths, path);
    free(path);
}

static bool read_added(Sources *sources, const char *pattern, Decimal decimal, Error *error)
{
    const int k = sources->count++, vintage = sources->inputs[0].vintage;
    Source *source = &sources->items[k];
    add_path(&sources->added_paths, pattern, vintage);
    if (!source_read(source, sources->added_paths.items[k - 1], decimal, error))
        return false;
    const bool of_its_time = source->names_vintage && source->vintage <= vintage;
    sources->inputs[k] = (TransformInput){source->sheet, vintage, !of_its_time};
    return true;
}

bool sources_read(Sources *sources, const char *path, int vintage,
                  const TransformSettings *settings, Error *error)
{
    *sources = (Sources){.count = 1,
                         .items = NEW(Source, 1 + settings->add.count),
                         .inputs = NEW(TransformInput, 1 + settings->add.count)};
    Source *first = sources->items;
    bool ok = source_read(first, path, settings->decimal, error) &&
              (!settings->codes || codes_apply(first->sheet, settings->codes, error));
    sources->inputs[0] = (TransformInput){first->sheet, vintage ? vintage : first->vintage, false};
    for (int k = 0; ok && k < settings->add.count; k++)
        ok = read_added(sources, settings->add.items[k], settings->decimal, error);
    return ok;
}

void sources_free(Sources *sources)
{
    for (int k = 0; k < sources->count; k++)
        sheet_free(sources->items[k].sheet);
    free(sources->items);
    free(sources->inputs);
    names_free(&sources->added_paths);
    *sources = (Sources){0};
}

static bool record_added(const Sources *sources, Store *store, Error *error)
{
    Names lines = {0};
    for (int k = 1; k < sources->count; k++) {
        const Source *source = &sources->items[k];
        char *line = memory_format("cksum %u %zu %s", source->checksum, source->size,
                                   basename(source->sheet->name));
        names_add(&lines, line);
        free(line);
    }
    char *text = names_join(&lines, "\n");
    const bool ok = lines.count == 0 || store_set_text(store, "/", "added_sources", text, error);
    free(text);
    names_free(&lines);
    return ok;
}

bool sources_record(const Sources *sources, Store *store, Error *error)
{
    bool simulated = false;
    for (int k = 0; k < sources->count; k++)
        simulated = simulated || sources->items[k].sheet->simulated;
    const DateText vintage = month_text(sources->inputs[0].vintage);
    char *checksum = memory_format("cksum %u %zu", sources->items->checksum, sources->items->size);
    const bool ok = store_set_text(store, "/", "vintage", vintage.text, error) &&
                    store_set_text(store, "/", "source_checksum", checksum, error) &&
                    store_set_int(store, "/", "simulated", simulated, error) &&
                    record_added(sources, store, error);
    free(checksum);
    return ok;
}
