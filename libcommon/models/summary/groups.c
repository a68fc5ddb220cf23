#include "models/summary/groups.h"

#include "io/attribute.h"
#include "io/path.h"

#include <stdlib.h>
#include <string.h>

/* A block's group, and its axes as store_write_doubles takes them. */
typedef struct {
    Store *store;
    Path path;
    Names axes;
} Group;

/* `leading` is an axis before the block's own, or NULL. An absent array is passed over. */
static bool write_array(const Group *group, const char *prefix, const char *name,
                        const char *leading, const double *values, Error *error)
{
    if (!values)
        return true;
    char *own = names_join(&group->axes, ",");
    char *axes = memory_format("%s%s%s", leading ? leading : "", leading && *own ? "," : "", own);
    char *path = memory_format("%s/%s%s", group->path.text, prefix, name);
    const bool ok = store_write_doubles(group->store, path, axes, values, error);
    free(own);
    free(axes);
    free(path);
    return ok;
}

static bool write_estimate(const Group *group, const char *prefix, const Estimate *estimate,
                           Error *error)
{
    return write_array(group, prefix, "mean", NULL, estimate->mean, error) &&
           write_array(group, prefix, "sd", NULL, estimate->sd, error) &&
           write_array(group, prefix, "quantiles", "quantile", estimate->quantiles, error);
}

static bool write_diagnostics(const Group *group, const Block *block, Error *error)
{
    char *axes = names_join(&group->axes, ",");
    const bool ok = write_array(group, "", "rhat", NULL, block->rhat, error) &&
                    write_array(group, "", "ess_bulk", NULL, block->ess_bulk, error) &&
                    write_array(group, "", "ess_tail", NULL, block->ess_tail, error) &&
                    write_array(group, "", "inefficiency", NULL, block->inefficiency, error) &&
                    write_array(group, "", "chain_mean", "chain", block->chain_mean, error) &&
                    store_write_ints(group->store, path_in(group->path.text, "converged").text,
                                     axes, block->converged, error);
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
    return !block->rhat ||
           (store_axis_doubles(group->store, path_in(path, "quantile").text, QUANTILE_LEVELS,
                               N_QUANTILES, error) &&
            store_axis_index(group->store, path_in(path, "chain").text, 0, block->chains, error));
}

static bool write_block(const Block *block, Store *store, Error *error)
{
    Group group = {.store = store, .path = path_in("", block->name)};
    const bool ok = write_axes(&group, block, error) &&
                    write_estimate(&group, "", &block->estimate, error) &&
                    write_estimate(&group, "transformed_", &block->transformed, error) &&
                    write_estimate(&group, "level_", &block->level, error) &&
                    (!block->rhat || write_diagnostics(&group, block, error));
    names_free(&group.axes);
    return ok;
}

static bool keep_attribute(const Store *source, const char *name, Store *store, Error *error)
{
    char *text = store_get_text(source, "/posterior", name);
    const int number = text ? -1 : store_get_int(source, "/posterior", name, -1);
    const bool ok = text ? store_set_text(store, "/summary", name, text, error)
                         : number < 0 || store_set_int(store, "/summary", name, number, error);
    free(text);
    return ok;
}

bool summary_write(const Summary *summary, const Store *source, Store *store, Error *error)
{
    static const char *const kept[] = {"model", "sampler", "anchors", "warmup", "thin", "draws"};
    bool ok = store_set_double(store, "/summary", "rhat_limit", summary->rhat_limit, error);
    for (size_t i = 0; ok && i < COUNT_OF(kept); i++)
        ok = keep_attribute(source, kept[i], store, error);
    for (Scope scope = 0; ok && scope < (summary->factor ? N_SCOPES : 1); scope++) {
        char *name = memory_format("converged_%s", SCOPE_NAMES[scope]);
        ok = store_set_int(store, "/summary", name, summary_converged(summary, scope), error);
        free(name);
    }
    for (int i = 0; ok && i < summary->n_blocks; i++)
        ok = write_block(&summary->blocks[i], store, error);
    return ok;
}

/* Copies /factor/NAME into the block's own memory; NULL on failure. */
static double *read_array(Block *block, const Store *store, const char *name, Shape shape,
                          Error *error)
{
    double *values = store_read_doubles(store, path_in("/factor", name).text, &shape, error);
    if (!values)
        return NULL;
    double *copy = ARENA_NEW(&block->arena, double, shape_count(&shape));
    memcpy(copy, values, shape_count(&shape) * sizeof *copy);
    free(values);
    return copy;
}

static bool read_converged(Block *block, const Store *store, Shape shape, Error *error)
{
    const bool stored = store_has(store, "/factor/converged");
    const double *flags = stored ? read_array(block, store, "converged", shape, error) : NULL;
    block->converged = ARENA_NEW(&block->arena, int, block->count);
    for (int i = 0; i < block->count; i++)
        block->converged[i] =
            flags ? flags[i] == 1 : block->rhat[i] < CONVERGENCE_DEFAULTS.rhat_limit;
    return flags || !stored;
}

static bool read_factors(Block *block, const Store *store, Error *error)
{
    Shape shape = SHAPE(SHAPE_ANY, SHAPE_ANY);
    double *checked = store_read_finite(store, "/factor/mean", &shape, error);
    if (!checked)
        return false;
    free(checked);
    const int months = shape.size[0], factors = shape.size[1];
    block->name = memory_format("factor");
    block->count = months * factors;
    block_add_axis(block, store, "/factor", "time", months);
    block_add_axis(block, store, "/factor", "factor", factors);

    const struct {
        const char *name;
        double **values;
        Shape shape;
    } arrays[] = {
        {"mean", &block->estimate.mean, shape},
        {"sd", &block->estimate.sd, shape},
        {"quantiles", &block->estimate.quantiles, SHAPE(N_QUANTILES, months, factors)},
        {"rhat", &block->rhat, shape},
        {"ess_bulk", &block->ess_bulk, shape},
    };
    for (size_t i = 0; i < COUNT_OF(arrays); i++) {
        *arrays[i].values = read_array(block, store, arrays[i].name, arrays[i].shape, error);
        if (!*arrays[i].values)
            return false;
    }
    return read_converged(block, store, shape, error);
}

Summary *summary_read_factors(const Store *store, Error *error)
{
    if (!store_require(store, "/factor", "summarize", error))
        return NULL;
    Summary *summary = summary_new(store, error);
    if (!summary)
        return NULL;
    summary->blocks = NEW(Block, 1);
    summary->n_blocks = 1;
    if (!read_factors(summary->blocks, store, error)) {
        summary_free(summary);
        return NULL;
    }
    summary->factor = summary->blocks;
    summary->latest = summary_latest_row(summary->panel, summary->factor->axes[0].length);
    return summary;
}
