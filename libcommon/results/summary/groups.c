#include "results/summary/groups.h"

#include "io/attribute.h"
#include "models/chains/stored.h"
#include "models/chains/update_record.h"
#include "results/summary/aggregates.h"
#include "results/summary/parts.h"

#include <stdlib.h>

/* A block's group, and its axes as store_write_doubles takes them. */
typedef struct {
    Store *store;
    Path path;
    Names axes;
} Group;

/* `leading` is an axis before the block's own, or NULL. An absent array is passed over. */
static bool write_array(const Group *group, const char *name, const char *leading,
                        const double *values, Error *error)
{
    if (!values)
        return true;
    char *own = names_join(&group->axes, ",");
    char *axes = memory_format("%s%s%s", leading ? leading : "", leading && *own ? "," : "", own);
    const bool ok = store_write_doubles(group->store, path_in(group->path.text, name).text, axes,
                                        values, error);
    free(own);
    free(axes);
    return ok;
}

static bool write_parts(const Group *group, const Block *block, Error *error)
{
    static const char *const LEADING[] = {
        [LEADING_QUANTILE] = "quantile", [LEADING_CHAIN] = "chain"};
    bool ok = true;
    for (const BlockPart *part = BLOCK_PARTS; ok && part < BLOCK_PARTS + COUNT_OF(BLOCK_PARTS);
         part++)
        ok = write_array(group, part->name, LEADING[part->leading],
                         *(double *const *)((const char *)block + part->offset), error);
    if (!ok || !block->converged)
        return ok;
    char *axes = names_join(&group->axes, ",");
    ok = store_write_ints(group->store, path_in(group->path.text, "converged").text, axes,
                          block->converged, error);
    free(axes);
    return ok;
}

static bool write_axes(Group *group, const Block *block, Error *error)
{
    const char *path = group->path.text;
    for (int axis = 0; axis < block->rank; axis++) {
        names_add(&group->axes, block->axes[axis].name);
        if (!axis_write(&block->axes[axis], group->store, path, error))
            return false;
    }
    return (!block->estimate.quantiles ||
            store_axis_doubles(group->store, path_in(path, "quantile").text, QUANTILE_LEVELS,
                               N_QUANTILES, error)) &&
           (!block->rhat ||
            store_axis_index(group->store, path_in(path, "chain").text, 0, block->chains, error));
}

static bool write_periods(const Group *group, const Summary *summary, const Block *block,
                          Error *error)
{
    double *published = NEW(double, block->count);
    for (int i = 0; i < block->count; i++)
        published[i] = aggregate_published(summary, block, i);
    const bool ok = write_array(group, "published", NULL, published, error) &&
                    store_write_ints(group->store, path_in(group->path.text, "last_cell").text,
                                     "period", block->cells, error);
    free(published);
    return ok;
}

static bool write_block(const Summary *summary, const Block *block, Store *store, Error *error)
{
    Group group = {.store = store, .path = path_in("", block->name)};
    const bool ok = write_axes(&group, block, error) && write_parts(&group, block, error) &&
                    (!block->cells || write_periods(&group, summary, block, error));
    names_free(&group.axes);
    return ok;
}

static bool keep_attribute(const Store *source, const char *name, Store *store, Error *error)
{
    char *text = store_get_text(source, POSTERIOR_GROUP, name);
    const int number = text ? -1 : store_get_int(source, POSTERIOR_GROUP, name, -1);
    const bool ok = text ? store_set_text(store, "/summary", name, text, error)
                         : number < 0 || store_set_int(store, "/summary", name, number, error);
    free(text);
    return ok;
}

bool summary_write(const Summary *summary, const Store *source, Store *store, Error *error)
{
    static const char *const kept[] = {"model",   "preset", "departures", "sampler",
                                       "anchors", "warmup", "thin",       "draws"};
    UpdateRecord update = update_record_read(source);
    bool ok = store_set_double(store, "/summary", "rhat_limit", summary->rhat_limit, error) &&
              update_record_write(&update, store, "/summary", error);
    update_record_free(&update);
    for (size_t i = 0; ok && i < COUNT_OF(kept); i++)
        ok = keep_attribute(source, kept[i], store, error);
    for (Scope scope = 0; ok && scope < (summary->factor ? N_SCOPES : 1); scope++) {
        char *name = memory_format("converged_%s", SCOPE_NAMES[scope]);
        ok = store_set_int(store, "/summary", name, summary_converged(summary, scope), error);
        free(name);
    }
    for (int i = 0; ok && i < summary->n_blocks; i++)
        ok = write_block(summary, &summary->blocks[i], store, error);
    return ok;
}
