#include "models/bridge/group.h"

#include "base/finite.h"
#include "io/attribute.h"
#include "io/fields.h"
#include "io/limits.h"
#include "panel/calendar.h"

#include <math.h>

typedef struct {
    Field list[10];
} Fields;

static Fields fields_of(const Pooling *pooling)
{
    const int count = pooling->periods;
    const Shape periods = SHAPE(count);
    return (Fields){{
        {"last_cell", "period", periods, .ints = pooling->cell},
        {"factor_mean", "period", periods, .doubles = pooling->mean[MEMBER_FACTOR]},
        {"factor_sd", "period", periods, .doubles = pooling->sd[MEMBER_FACTOR]},
        {"bridge_mean", "period", periods, .doubles = pooling->mean[MEMBER_BRIDGE]},
        {"bridge_sd", "period", periods, .doubles = pooling->sd[MEMBER_BRIDGE]},
        {"coefficient", "period,series", SHAPE(count, pooling->series),
         .doubles = pooling->coefficient},
        {"constant", "period", periods, .doubles = pooling->constant},
        {"effect", "period,lag,series", SHAPE(count, pooling->reach, pooling->series),
         .doubles = pooling->effect},
        {"shift", "cell", SHAPE(pooling->cells), .doubles = pooling->shift},
    }};
}

void pooling_allocate(Pooling *pooling)
{
    Arena *arena = &pooling->arena;
    const size_t periods = pooling->periods;
    pooling->cell = ARENA_NEW(arena, int, periods);
    for (Member member = 0; member < MEMBERS; member++) {
        pooling->mean[member] = ARENA_NEW(arena, double, periods);
        pooling->sd[member] = ARENA_NEW(arena, double, periods);
    }
    pooling->coefficient = ARENA_NEW(arena, double, periods * pooling->series);
    pooling->constant = ARENA_NEW(arena, double, periods);
    pooling->effect = ARENA_NEW(arena, double, periods * pooling->reach * pooling->series);
    pooling->shift = ARENA_NEW(arena, double, pooling->cells);
}

bool pooling_write(const Pooling *pooling, const Panel *panel, const Pattern *pattern, Store *store,
                   Error *error)
{
    Names labels = {0};
    for (int p = 0; p < pooling->periods; p++) {
        const int cell = pooling->cell[p];
        names_take(&labels,
                   memory_format("%s %s", panel->series.items[pattern->cell_series[cell]],
                                 calendar_day_text(panel->time[pattern->cell_time[cell]]).text));
    }
    const Fields fields = fields_of(pooling);
    const bool ok =
        store_axis_strings(store, "/bridge/period", labels.items, labels.count, error) &&
        store_axis_strings(store, "/bridge/series", panel->series.items, pooling->series, error) &&
        store_axis_index(store, "/bridge/lag", 0, pooling->reach, error) &&
        store_axis_index(store, "/bridge/cell", 0, pooling->cells, error) &&
        fields_write(store, BRIDGE_GROUP, fields.list, error) &&
        store_set_double(store, BRIDGE_GROUP, "share", pooling->share, error);
    names_free(&labels);
    return ok;
}

static bool is_sound(const Pooling *pooling)
{
    bool sound = all_finite(pooling->shift, pooling->cells);
    for (int p = 0; sound && p < pooling->periods; p++)
        sound = pooling->cell[p] >= 0 && pooling->cell[p] < pooling->cells &&
                isfinite(pooling->constant[p] + pooling->mean[MEMBER_FACTOR][p]) &&
                all_finite(pooling_effects(pooling, p), (size_t)pooling->reach * pooling->series);
    return sound;
}

static bool misfits(const Store *store, Error *error)
{
    return FAIL(error, "%s: " BRIDGE_GROUP " does not fit the panel and its pattern" FIX_THE_WRITER,
                store_name(store));
}

bool pooling_read(Pooling *pooling, const Store *store, const Panel *panel, const Pattern *pattern,
                  Error *error)
{
    *pooling = (Pooling){0};
    Shape shape;
    if (!pattern || !store_has(store, BRIDGE_GROUP))
        return true;
    if (!store_shape(store, "/bridge/effect", &shape, error))
        return false;
    if (shape.rank != 3 || shape.size[0] > pattern->n_cells || shape.size[1] < 1 ||
        shape.size[2] != panel->n_series || shape_count(&shape) > LIMIT_ARRAY_VALUES)
        return misfits(store, error);
    *pooling = (Pooling){shape.size[0], shape.size[1], panel->n_series, pattern->n_cells,
                         .share = store_get_double(store, BRIDGE_GROUP, "share", NAN)};
    pooling_allocate(pooling);
    const Fields fields = fields_of(pooling);
    return fields_read(store, BRIDGE_GROUP, fields.list, error) &&
           (is_sound(pooling) || misfits(store, error));
}

int pooling_find(const Pooling *pooling, int cell)
{
    for (int p = 0; p < pooling->periods; p++)
        if (pooling->cell[p] == cell)
            return p;
    return -1;
}

double pooling_mean(const Pooling *pooling, Member member, int cell)
{
    const int period = pooling_find(pooling, cell);
    return period < 0 ? NAN : pooling->mean[member][period];
}
