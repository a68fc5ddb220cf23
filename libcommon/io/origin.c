#include "io/origin.h"

#include "base/memory.h"
#include "io/attribute.h"

#include <stdlib.h>
#include <string.h>

Origin origin_read(const Store *store)
{
    return (Origin){.vintage = store_get_text(store, "/", "vintage"),
                    .checksum = store_get_text(store, "/", "source_checksum"),
                    .added_sources = store_get_text(store, "/", "added_sources"),
                    .simulated = origin_is_simulated(store),
                    .pseudo_real_time = store_get_int(store, "/", "pseudo_real_time", 0) != 0};
}

void origin_free(Origin *origin)
{
    free(origin->vintage);
    free(origin->checksum);
    free(origin->added_sources);
    *origin = (Origin){0};
}

static bool write_text(Store *store, const char *name, const char *text, Error *error)
{
    return !text || store_set_text(store, "/", name, text, error);
}

bool origin_write(const Origin *origin, Store *store, Error *error)
{
    return write_text(store, "vintage", origin->vintage, error) &&
           write_text(store, "source_checksum", origin->checksum, error) &&
           store_set_int(store, "/", "simulated", origin->simulated, error) &&
           (!origin->pseudo_real_time || store_set_int(store, "/", "pseudo_real_time", 1, error)) &&
           write_text(store, "added_sources", origin->added_sources, error);
}

char *origin_vintage(const Store *store)
{
    char *vintage = store_get_text(store, "/", "vintage");
    return vintage ? vintage : NEW(char, 1);
}

bool origin_is_simulated(const Store *store)
{
    return store_get_int(store, "/", "simulated", 0) != 0;
}

static bool differ(const char *first, const char *second)
{
    return first && second && strcmp(first, second) != 0;
}

bool origins_differ(const Origin *first, const Origin *second)
{
    return differ(first->checksum, second->checksum) ||
           differ(first->added_sources, second->added_sources);
}
