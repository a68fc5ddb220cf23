#include "models/chains/regions.h"

#include "base/memory.h"

void regions_add(Regions *regions, void *start, size_t bytes)
{
    regions->items =
        memory_resize(regions->items, (size_t)regions->count + 1, sizeof *regions->items);
    regions->items[regions->count++] = (struct Region){start, bytes};
}
