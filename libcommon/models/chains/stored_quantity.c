/* Turns an array that is stored draw by draw into all the draws of each quantity in turn. */
#include "models/chains/stored.h"

#include "base/memory.h"

#include <math.h>
#include <stdlib.h>

enum {
    SLAB_VALUES = 1 << 25, /* 128 MB of draws at a time, or one row if that is more */
    TILE = 16              /* quantities gathered together: one cache line of each draw */
};

static size_t all_draws(const StoredArray *array)
{
    return (size_t)array->shape.size[0] * (size_t)array->shape.size[1];
}

bool stored_rows(const StoredArray *array, int first, int rows, float *values, Error *error)
{
    const int start[SHAPE_MAX_RANK] = {0, 0, first};
    Shape slab = array->shape;
    slab.size[2] = rows;
    return store_read_slab(array->store, array->path.text, start, slab.size, values, error);
}

/* Whole rows, from the one that holds the quantity. */
static bool read_slab(QuantityCursor *cursor, int quantity, Error *error)
{
    const StoredArray *array = cursor->array;
    const size_t draws = all_draws(array);
    const int rows = array->shape.rank > 2 ? array->shape.size[2] : 1;
    const int row_width = (int)stored_quantities(array) / rows, first = quantity / row_width;
    const int count = (int)fmin(rows - first, fmax(1, (double)SLAB_VALUES / draws / row_width));
    free(cursor->slab);
    cursor->slab = NEW(float, draws *count *row_width);
    const bool ok = stored_rows(array, first, count, cursor->slab, error);
    cursor->slab_first = first * row_width;
    cursor->slab_width = ok ? count * row_width : 0;
    return ok;
}

static void fill_tile(QuantityCursor *cursor, int quantity)
{
    const size_t draws = all_draws(cursor->array);
    const int start = quantity - cursor->slab_first, left = cursor->slab_width - start;
    if (!cursor->tile)
        cursor->tile = NEW(double, draws *(size_t)fmin(stored_quantities(cursor->array), TILE));
    cursor->tile_first = quantity;
    cursor->tile_width = left < TILE ? left : TILE;
    for (size_t draw = 0; draw < draws; draw++)
        for (int i = 0; i < cursor->tile_width; i++)
            cursor->tile[i * draws + draw] = cursor->slab[draw * cursor->slab_width + start + i];
}

static bool within(int quantity, int first, int width)
{
    return quantity >= first && quantity < first + width;
}

const double *stored_quantity(QuantityCursor *cursor, int quantity, Error *error)
{
    if (!within(quantity, cursor->tile_first, cursor->tile_width)) {
        if (!within(quantity, cursor->slab_first, cursor->slab_width) &&
            !read_slab(cursor, quantity, error))
            return NULL;
        fill_tile(cursor, quantity);
    }
    return cursor->tile + (size_t)(quantity - cursor->tile_first) * all_draws(cursor->array);
}

void quantity_cursor_free(QuantityCursor *cursor)
{
    free(cursor->slab);
    free(cursor->tile);
    *cursor = (QuantityCursor){.array = cursor->array};
}
