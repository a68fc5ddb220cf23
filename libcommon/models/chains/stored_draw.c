#include "models/chains/stored_draw.h"

#include "base/memory.h"
#include "io/path.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

double *stored_draw_read(const Store *store, const char *name, const char *tool, int chain,
                         int draw, const Shape *shape, Error *error)
{
    const Path path = path_in("/posterior", name);
    Shape found = {0};
    if (!store_require(store, path.text, tool, error) ||
        !store_shape(store, path.text, &found, error))
        return NULL;
    const int start[SHAPE_MAX_RANK] = {chain,
                                       draw < 0 && found.size[1] ? found.size[1] - 1 : abs(draw)};
    if (found.rank != shape->rank + 2 || found.size[0] <= chain || found.size[1] <= start[1] ||
        memcmp(found.size + 2, shape->size, shape->rank * sizeof *shape->size) != 0) {
        error_set(error,
                  "%s: %s has no draw %d of chain %d in the shape that the model needs; give a "
                  "posterior of the same panel and settings",
                  store_name(store), path.text, start[1], chain);
        return NULL;
    }
    found.size[0] = found.size[1] = 1;
    const size_t count = shape_count(&found);
    double *values = NEW(double, count);
    bool ok = !count || store_read_slab_doubles(store, path.text, start, found.size, values, error);
    for (size_t i = 0; ok && i < count; i++)
        ok = isfinite(values[i]) ||
             FAIL(error, "%s: %s is not finite" FIX_THE_WRITER, store_name(store), path.text);
    if (ok)
        return values;
    free(values);
    return NULL;
}

bool stored_draw_check_series(const Store *store, const Panel *panel, Error *error)
{
    Names names = {0};
    bool ok = !store_has(store, "/posterior/series") ||
              store_read_strings(store, "/posterior/series", SHAPE_ANY, &names, error);
    for (int i = 0; ok && i < names.count; i++)
        ok = panel_find_series(panel, names.items[i]) == i ||
             FAIL(error,
                  "%s: its series %d is %s, unlike the panel's; give a posterior of the same panel",
                  store_name(store), i + 1, names.items[i]);
    names_free(&names);
    return ok;
}
