#include "models/chains/stored.h"

#include "base/memory.h"
#include "io/attribute.h"
#include "io/limits.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { BATCH_VALUES = 1 << 20, MOST_QUANTITIES = 1 << 24 };

bool stored_has(const Store *store, const char *name)
{
    return store_has(store, path_in(POSTERIOR_GROUP, name).text);
}

int stored_thin(const Store *store)
{
    return store_get_int(store, POSTERIOR_GROUP, "thin", 1);
}

static bool has_draws(const Store *store, const char *name)
{
    Names axes = {0};
    Error unreadable;
    bool has;
    if (!store_axis_names(store, path_in(POSTERIOR_GROUP, name).text, &axes, &unreadable) ||
        strcmp(name, "f") == 0)
        has = true; /* so that stored_open_draws reports any fault */
    else if (axes.count < 2)
        has = false;
    else if (*axes.items[0] || *axes.items[1])
        has = strcmp(axes.items[0], "chain") == 0 && strcmp(axes.items[1], "draw") == 0;
    else
        has = strcmp(name, "h_mean") != 0 && strcmp(name, "h_sd") != 0 &&
              strcmp(name, "log_scale_mean") != 0;
    names_free(&axes);
    return has;
}

bool stored_list_draws(const Store *store, Names *arrays, Error *error)
{
    Names all = {0};
    const bool ok = store_require(store, POSTERIOR_GROUP, "gibbs-dfm or gibbs-var", error) &&
                    store_list(store, POSTERIOR_GROUP, &all, error);
    for (int i = 0; ok && i < all.count; i++)
        if (has_draws(store, all.items[i]))
            names_add(arrays, all.items[i]);
    names_free(&all);
    return ok;
}

bool stored_open(StoredArray *array, const Store *store, const char *name, const char *tool,
                 Error *error)
{
    *array = (StoredArray){.store = store, .path = path_in(POSTERIOR_GROUP, name)};
    return store_require(store, array->path.text, tool, error) &&
           store_shape(store, array->path.text, &array->shape, error);
}

bool stored_open_as(StoredArray *array, const Store *store, const char *name, Shape shape,
                    Error *error)
{
    if (!stored_open(array, store, name, "gibbs-dfm", error))
        return false;
    bool fits = array->shape.rank == shape.rank;
    for (int axis = 0; fits && axis < shape.rank; axis++)
        fits = shape.size[axis] == SHAPE_ANY || shape.size[axis] == array->shape.size[axis];
    return fits ||
           FAIL(error,
                "%s: the shape of %s does not fit the panel and the other draws" FIX_THE_WRITER,
                store_name(store), array->path.text);
}

static bool check_draws(const StoredArray *array, Error *error)
{
    const Shape *shape = &array->shape;
    const char *file = store_name(array->store), *path = array->path.text;
    if (shape->rank < 2 || shape->size[0] == 0 || shape->size[1] == 0)
        return FAIL(error, "%s: %s holds no draws; its axes must begin (chain, draw)", file, path);
    double quantities = 1, row = (double)shape->size[0] * shape->size[1];
    for (int axis = 2; axis < shape->rank; axis++) {
        quantities *= fmax(shape->size[axis], 1);
        row *= axis > 2 ? fmax(shape->size[axis], 1) : 1;
    }
    if (shape->size[0] > LIMIT_CHAINS || shape->size[1] > LIMIT_DRAWS ||
        quantities > MOST_QUANTITIES || fmax(row, quantities * shape->size[0]) > LIMIT_ARRAY_VALUES)
        return FAIL(error, "%s: %s has too many chains, draws or quantities; thin it or split it",
                    file, path);
    return true;
}

bool stored_open_draws(StoredArray *array, const Store *store, const char *name, Error *error)
{
    return stored_open(array, store, name, "gibbs-dfm or gibbs-var", error) &&
           check_draws(array, error);
}

size_t stored_quantities(const StoredArray *array)
{
    Shape draw = array->shape;
    draw.size[0] = draw.size[1] = 1;
    return shape_count(&draw);
}

/* Of one chain, `count` positions along the second axis. */
static double *read_slab(const StoredArray *array, int chain, int first, int count, Error *error)
{
    const int start[SHAPE_MAX_RANK] = {chain, first};
    Shape slab = array->shape;
    slab.size[0] = 1;
    slab.size[1] = count;
    const size_t length = shape_count(&slab);
    double *values = NEW(double, length);
    bool ok = length == 0 || store_read_slab_doubles(array->store, array->path.text, start,
                                                     slab.size, values, error);
    for (size_t i = 0; ok && i < length; i++)
        ok = isfinite(values[i]) || FAIL(error, "%s: %s is not finite in chain %d" FIX_THE_WRITER,
                                         store_name(array->store), array->path.text, chain);
    if (ok)
        return values;
    free(values);
    return NULL;
}

double *stored_chain(const StoredArray *array, int chain, Error *error)
{
    return read_slab(array, chain, 0, array->shape.size[1], error);
}

const double *stored_draw(DrawCursor *cursor, int chain, int draw, Error *error)
{
    const size_t width = stored_quantities(cursor->array);
    if (!cursor->values || chain != cursor->chain || draw < cursor->first ||
        draw >= cursor->first + cursor->count) {
        const int most = 1 + (int)(BATCH_VALUES / (width + 1));
        const int left = cursor->array->shape.size[1] - draw;
        free(cursor->values);
        *cursor = (DrawCursor){cursor->array, chain, draw, left < most ? left : most, NULL};
        cursor->values = read_slab(cursor->array, chain, draw, cursor->count, error);
    }
    return cursor->values ? cursor->values + (size_t)(draw - cursor->first) * width : NULL;
}

void draw_cursor_free(DrawCursor *cursor)
{
    free(cursor->values);
    cursor->values = NULL;
}

bool stored_run_read(StoredRun *run, const Store *store, Error *error)
{
    *run = (StoredRun){.store = store};
    if (!store_require(store, POSTERIOR_GROUP, "gibbs-dfm", error))
        return false;
    run->panel = panel_read(store, error);
    run->pattern = run->panel ? pattern_read(store, run->panel, error) : NULL;
    if (!run->pattern ||
        !stored_open_as(&run->y_missing, store, "y_missing",
                        SHAPE(SHAPE_ANY, SHAPE_ANY, run->pattern->n_cells), error) ||
        !check_draws(&run->y_missing, error))
        return false;
    run->chains = run->y_missing.shape.size[0];
    run->draws = run->y_missing.shape.size[1];
    return true;
}

void stored_run_free(StoredRun *run)
{
    pattern_free(run->pattern);
    panel_free(run->panel);
    *run = (StoredRun){0};
}

static void explain_misfit(const StoredArray *array, int chain, int draw, const Shape *shape,
                           Error *error)
{
    char sizes[16 * SHAPE_MAX_RANK] = "a scalar", what[32] = "values";
    for (int axis = 0, used = 0; axis < shape->rank; axis++)
        used += snprintf(sizes + used, sizeof sizes - (size_t)used, "%s%d", axis ? " x " : "",
                         shape->size[axis]);
    if (draw != NO_DRAW_AXIS)
        (void)snprintf(what, sizeof what, "draw %d", draw);
    error_set(error,
              "%s: %s has no %s of chain %d in the shape that the model needs (%s); give a "
              "posterior of the same panel and settings",
              store_name(array->store), array->path.text, what, chain, sizes);
}

double *stored_draw_read(const Store *store, const char *name, const char *tool, int chain,
                         int draw, const Shape *shape, Error *error)
{
    StoredArray array;
    if (!stored_open(&array, store, name, tool, error))
        return NULL;
    const Shape *found = &array.shape;
    const bool by_draw = draw != NO_DRAW_AXIS;
    const int leading = by_draw ? 2 : 1;
    if (draw == -1)
        draw = found->size[1] > 0 ? found->size[1] - 1 : 0;
    if (found->rank != leading + shape->rank || found->size[0] <= chain ||
        (by_draw && found->size[1] <= draw) ||
        memcmp(found->size + leading, shape->size, shape->rank * sizeof *shape->size) != 0) {
        explain_misfit(&array, chain, draw, shape, error);
        return NULL;
    }
    return by_draw ? read_slab(&array, chain, draw, 1, error) : stored_chain(&array, chain, error);
}

bool stored_draw_check_series(const Store *store, const Panel *panel, Error *error)
{
    Names names = {0};
    bool ok = !stored_has(store, "series") ||
              store_read_strings(store, POSTERIOR_GROUP "/series", SHAPE_ANY, &names, error);
    for (int i = 0; ok && i < names.count; i++)
        ok = panel_find_series(panel, names.items[i]) == i ||
             FAIL(error,
                  "%s: its series %d is %s, unlike the panel's; give a posterior of the same panel",
                  store_name(store), i + 1, names.items[i]);
    names_free(&names);
    return ok;
}
