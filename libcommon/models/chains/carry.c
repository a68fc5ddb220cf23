#include "models/chains/carry.h"

#include "base/memory.h"
#include "io/attribute.h"

#include <math.h>
#include <stdlib.h>

static int source_of(const AxisMap *axis, int position)
{
    return axis->from ? axis->from[position] : position;
}

/* One position along the first axis. */
static float *carry_matrix(const double *stored, const AxisMap *rows, const AxisMap *columns,
                           float *out)
{
    for (int r = 0; r < rows->length; r++) {
        const int row = source_of(rows, r);
        for (int c = 0; c < columns->length; c++) {
            const int column = source_of(columns, c);
            *out++ =
                row < 0 || column < 0 ? NAN : (float)stored[(size_t)row * columns->stored + column];
        }
    }
    return out;
}

float *carry_read(const Store *store, const char *name, int chains, const AxisMap *axes, int rank,
                  Error *error)
{
    AxisMap axis[CARRY_MOST_AXES] = {{1, 1, NULL}, {1, 1, NULL}, {1, 1, NULL}};
    Shape shape = {rank + 1, {chains}};
    size_t count = (size_t)chains;
    for (int a = 0; a < rank; a++) {
        axis[a] = axes[a];
        shape.size[a + 1] = axes[a].stored;
        count *= (size_t)axes[a].length;
    }
    StoredArray array;
    if (!stored_open_as(&array, store, name, shape, error))
        return NULL;
    float *values = NEW(float, count), *out = values;
    DrawCursor cursor = {.array = &array};
    for (int i = 0; out && i < chains * axis[0].length; i++) {
        const double *stored =
            stored_draw(&cursor, i / axis[0].length, source_of(axis, i % axis[0].length), error);
        out = stored ? carry_matrix(stored, &axis[1], &axis[2], out) : NULL;
    }
    draw_cursor_free(&cursor);
    if (out)
        return values;
    free(values);
    return NULL;
}

bool carry_begin(const StoredRun *from, int draws, Store *store, Error *error)
{
    static const char *const texts[] = {"model", "sampler", "preset", "anchors", "departures"};
    const int thin = stored_thin(from->store) * (from->draws / draws);
    const int warmup = store_get_int(from->store, POSTERIOR_GROUP, "warmup", 0);
    bool ok = store_axis_index(store, "/posterior/chain", 0, from->chains, error) &&
              store_axis_index(store, "/posterior/draw", 0, draws, error) &&
              store_set_int(store, POSTERIOR_GROUP, "warmup", warmup, error) &&
              store_set_int(store, POSTERIOR_GROUP, "draws", draws, error) &&
              store_set_int(store, POSTERIOR_GROUP, "thin", thin, error);
    for (size_t i = 0; ok && i < COUNT_OF(texts); i++) {
        char *text = store_get_text(from->store, POSTERIOR_GROUP, texts[i]);
        ok = !text || store_set_text(store, POSTERIOR_GROUP, texts[i], text, error);
        free(text);
    }
    return ok;
}

bool carry_write(Store *store, const char *name, const char *axes, const float *values,
                 Error *error)
{
    const Path path = path_in(POSTERIOR_GROUP, name);
    Shape shape;
    if (!store_create_floats(store, path.text, axes, &SHAPE(1), error) ||
        !store_shape(store, path.text, &shape, error))
        return false;
    const size_t count = shape_count(&shape);
    for (size_t i = 0; i < count; i++)
        if (!isfinite(values[i]))
            return FAIL(error, "a draw of %s is not finite; check the data for absurd numbers",
                        name);
    return count == 0 ||
           store_write_slab(store, path.text, (int[SHAPE_MAX_RANK]){0}, shape.size, values, error);
}
