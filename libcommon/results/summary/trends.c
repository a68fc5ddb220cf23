#include "results/summary/trends.h"

#include "models/dfm/files/draws.h"
#include "panel/aggregation.h"

#include <stdlib.h>
#include <string.h>

static Block *find_block(const Summary *summary, const char *name)
{
    for (int i = 0; i < summary->n_blocks; i++)
        if (strcmp(summary->blocks[i].name, name) == 0)
            return &summary->blocks[i];
    return NULL;
}

static void name_by_series(Axis *axis, const Panel *panel, const int *series, int count)
{
    axis_free(axis);
    *axis = (Axis){.name = memory_format("trend"), .length = count};
    for (int j = 0; j < count; j++)
        names_add(&axis->labels, panel->series.items[series[j]]);
}

/* A quarter whose months all grow at the trend has the sum of its weights times that growth. */
static void add_transformed(Block *block, const Panel *panel, const int *series, int count)
{
    block->transformed = block_new_estimate(block);
    for (int j = 0; j < count; j++) {
        const NativeSeries native = aggregation_native(panel, series[j]);
        free(native.values);
        for (int quantity = j; quantity < block->count; quantity += count)
            block_set_transformed(block, quantity, native.weight_sum * panel->scale[series[j]],
                                  native.weight_sum * panel->center[series[j]]);
    }
}

bool trends_add(Summary *summary, const Store *store, Error *error)
{
    const Panel *panel = summary->panel;
    Block *trend = find_block(summary, "trend"), *steps = find_block(summary, "sigma2_trend");
    if (!trend || !panel || !stored_has(store, "trend_series"))
        return true;
    int count, *series = dfm_read_trend_series(store, POSTERIOR_GROUP, panel, &count, error);
    const bool ok =
        series && ((trend->rank == 2 && trend->axes[0].length == panel->n_time &&
                    trend->axes[1].length == count) ||
                   FAIL(error,
                        "%s: /posterior/trend has the wrong shape; its axes must be (chain, draw, "
                        "time, trend), with the panel's months and the %d of trend_series",
                        store_name(store), count));
    if (ok && count > 0) {
        summary->trend = trend;
        name_by_series(&trend->axes[1], panel, series, count);
        add_transformed(trend, panel, series, count);
        if (steps && steps->rank == 1 && steps->count == count)
            name_by_series(&steps->axes[0], panel, series, count);
    }
    free(series);
    return ok;
}
