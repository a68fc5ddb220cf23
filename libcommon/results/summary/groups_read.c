/* Reads parts of a summary back from its groups. */
#include "results/summary/groups.h"

#include "io/path.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Copies an array of the block's group into the block's own memory. */
static bool read_array(Block *block, const Store *store, const char *prefix, const char *name,
                       Shape shape, double **copy, Error *error)
{
    char *path = memory_format("/%s/%s%s", block->name, prefix, name);
    double *values = store_read_doubles(store, path, &shape, error);
    free(path);
    if (!values)
        return false;
    *copy = ARENA_NEW(&block->arena, double, shape_count(&shape));
    memcpy(*copy, values, shape_count(&shape) * sizeof **copy);
    free(values);
    return true;
}

static bool read_estimate(Block *block, const Store *store, const char *prefix, Shape shape,
                          Estimate *estimate, Error *error)
{
    const Shape by_quantile = {shape.rank + 1, {N_QUANTILES, shape.size[0], shape.size[1]}};
    return read_array(block, store, prefix, "mean", shape, &estimate->mean, error) &&
           read_array(block, store, prefix, "sd", shape, &estimate->sd, error) &&
           read_array(block, store, prefix, "quantiles", by_quantile, &estimate->quantiles, error);
}

static bool read_results(Block *block, const Store *store, Shape shape, Error *error)
{
    const Path group = path_in("", block->name);
    double *flags = NULL;
    if (!read_estimate(block, store, "", shape, &block->estimate, error) ||
        !read_array(block, store, "", "rhat", shape, &block->rhat, error) ||
        !read_array(block, store, "", "ess_bulk", shape, &block->ess_bulk, error) ||
        (store_has(store, path_in(group.text, "converged").text) &&
         !read_array(block, store, "", "converged", shape, &flags, error)))
        return false;
    block->converged = ARENA_NEW(&block->arena, int, block->count);
    for (int i = 0; i < block->count; i++)
        block->converged[i] =
            flags ? flags[i] == 1 : block->rhat[i] < CONVERGENCE_DEFAULTS.rhat_limit;
    return true;
}

/* Sets the sizes in `shape` from the group's means. */
static Block *begin_block(Summary *summary, const Store *store, const char *name, Shape *shape,
                          Error *error)
{
    const Path group = path_in("", name);
    double *checked = store_read_finite(store, path_in(group.text, "mean").text, shape, error);
    if (!checked)
        return NULL;
    free(checked);
    summary->blocks = NEW(Block, 1);
    summary->n_blocks = 1;
    summary->blocks->name = memory_format("%s", name);
    summary->blocks->count = (int)shape_count(shape);
    return summary->blocks;
}

/* A single draw has no standard deviation, so that alone may be NaN. */
static bool check_bands(const Block *block, const Store *store, Error *error)
{
    for (int i = 0; i < N_QUANTILES * block->count; i++) {
        const bool bad_sd = isinf(block->estimate.sd[i % block->count]);
        if (bad_sd || !isfinite(block->estimate.quantiles[i]))
            return FAIL(error, "%s: /factor/%s is not finite" FIX_THE_WRITER, store_name(store),
                        bad_sd ? "sd" : "quantiles");
    }
    return true;
}

static bool read_factors(Summary *summary, const Store *store, Error *error)
{
    Shape shape = SHAPE(SHAPE_ANY, SHAPE_ANY);
    Block *block = begin_block(summary, store, "factor", &shape, error);
    if (!block)
        return false;
    block_add_axis(block, store, "/factor", "time", shape.size[0]);
    block_add_axis(block, store, "/factor", "factor", shape.size[1]);
    summary->factor = block;
    summary->latest = summary_latest_row(summary->panel, shape.size[0]);
    return read_results(block, store, shape, error) && check_bands(block, store, error);
}

Summary *summary_read_factors(const Store *store, Error *error)
{
    Summary *summary =
        store_require(store, "/factor", "summarize", error) ? summary_new(store, error) : NULL;
    if (summary && read_factors(summary, store, error))
        return summary;
    summary_free(summary);
    return NULL;
}

static bool read_cells(Block *block, const Store *store, int n_cells, Error *error)
{
    double *cells;
    if (!read_array(block, store, "", "last_cell", SHAPE(block->count), &cells, error))
        return false;
    block->cells = ARENA_NEW(&block->arena, int, block->count);
    for (int i = 0; i < block->count; i++) {
        if (!(cells[i] >= 0 && cells[i] < n_cells))
            return FAIL(error, "%s: /aggregate/last_cell[%d] is no cell of /pattern" FIX_THE_WRITER,
                        store_name(store), i);
        block->cells[i] = (int)cells[i];
    }
    return true;
}

static bool read_aggregates(Summary *summary, const Store *store, Error *error)
{
    if (!summary->pattern || !store_has(store, "/aggregate"))
        return FAIL(error,
                    "%s: has no /aggregate; summarize a model with a series of lower frequency, "
                    "which transform --add brings in",
                    store_name(store));
    Shape shape = SHAPE(SHAPE_ANY);
    Block *block = begin_block(summary, store, "aggregate", &shape, error);
    if (!block)
        return false;
    block_add_axis(block, store, "/aggregate", "period", block->count);
    summary->aggregate = block;
    return read_results(block, store, shape, error) &&
           read_estimate(block, store, "level_", shape, &block->level, error) &&
           read_cells(block, store, summary->pattern->n_cells, error);
}

Summary *summary_read_aggregates(const Store *store, Error *error)
{
    Summary *summary = summary_new(store, error);
    if (summary && read_aggregates(summary, store, error))
        return summary;
    summary_free(summary);
    return NULL;
}
