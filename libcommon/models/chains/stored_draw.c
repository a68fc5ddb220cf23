#include "models/chains/stored_draw.h"

#include "base/memory.h"
#include "io/path.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static void explain_misfit(const Store *store, const char *path, const int *start, bool by_draw,
                           const Shape *shape, Error *error)
{
    char sizes[16 * SHAPE_MAX_RANK] = "a scalar", draw[32] = "values";
    for (int axis = 0, used = 0; axis < shape->rank; axis++)
        used += snprintf(sizes + used, sizeof sizes - (size_t)used, "%s%d", axis ? " x " : "",
                         shape->size[axis]);
    if (by_draw)
        (void)snprintf(draw, sizeof draw, "draw %d", start[1]);
    error_set(error,
              "%s: %s has no %s of chain %d in the shape that the model needs (%s); give a "
              "posterior of the same panel and settings",
              store_name(store), path, draw, start[0], sizes);
}

double *stored_draw_read(const Store *store, const char *name, const char *tool, int chain,
                         int draw, const Shape *shape, Error *error)
{
    const Path path = path_in("/posterior", name);
    Shape found = {0};
    if (!store_require(store, path.text, tool, error) ||
        !store_shape(store, path.text, &found, error))
        return NULL;
    const bool by_draw = draw != NO_DRAW_AXIS;
    const int lead = by_draw ? 2 : 1;
    int start[SHAPE_MAX_RANK] = {chain};
    if (by_draw)
        start[1] = draw < 0 && found.size[1] ? found.size[1] - 1 : abs(draw);
    if (found.rank != shape->rank + lead || found.size[0] <= chain ||
        (by_draw && found.size[1] <= start[1]) ||
        memcmp(found.size + lead, shape->size, shape->rank * sizeof *shape->size) != 0) {
        explain_misfit(store, path.text, start, by_draw, shape, error);
        return NULL;
    }
    found.size[0] = found.size[lead - 1] = 1;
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
