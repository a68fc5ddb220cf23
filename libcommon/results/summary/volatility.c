#include "results/summary/volatility.h"

#include "io/limits.h"
#include "models/chains/stored.h"

#include <math.h>

/* [chain][time][process], in memory of the arena. NULL on failure. */
static double **read_chains(const StoredArray *array, Arena *arena, Error *error)
{
    double **chains = ARENA_NEW(arena, double *, array->shape.size[0]);
    for (int c = 0; c < array->shape.size[0]; c++)
        if (!(chains[c] = arena_adopt(arena, stored_chain(array, c, error))))
            return NULL;
    return chains;
}

/* The chains are equally long, so this is the law of total variance. `sds` may be NULL. */
static void pool(Block *block, double *const *means, double *const *sds)
{
    block->estimate.mean = ARENA_NEW(&block->arena, double, block->count);
    block->estimate.sd = sds ? ARENA_NEW(&block->arena, double, block->count) : NULL;
    for (int i = 0; i < block->count; i++) {
        double mean = 0, variance = 0;
        for (int c = 0; c < block->chains; c++)
            mean += means[c][i] / block->chains;
        block->estimate.mean[i] = mean;
        if (!sds)
            continue;
        for (int c = 0; c < block->chains; c++)
            variance += (sds[c][i] * sds[c][i] + (means[c][i] - mean) * (means[c][i] - mean)) /
                        block->chains;
        block->estimate.sd[i] = sqrt(variance);
    }
}

static bool summarize_paths(Block *block, const Store *store, const char *mean_name,
                            const char *sd_name, Error *error)
{
    StoredArray mean, sd;
    if (!stored_open_as(&mean, store, mean_name, SHAPE(SHAPE_ANY, SHAPE_ANY, SHAPE_ANY), error) ||
        (sd_name && !stored_open_as(&sd, store, sd_name, mean.shape, error)))
        return false;
    const int *size = mean.shape.size;
    if (size[0] == 0 || size[0] > LIMIT_CHAINS || shape_count(&mean.shape) > LIMIT_ARRAY_VALUES)
        return FAIL(error, "%s: %s has no chains, or is too large" FIX_THE_WRITER,
                    store_name(store), mean.path.text);
    Arena arena = {0};
    double **means = read_chains(&mean, &arena, error);
    double **sds = means && sd_name ? read_chains(&sd, &arena, error) : NULL;
    const bool ok = means && (sds || !sd_name);
    if (ok) {
        block->chains = size[0];
        block->count = size[1] * size[2];
        block_add_axis(block, store, POSTERIOR_GROUP, "time", size[1]);
        block_add_axis(block, store, POSTERIOR_GROUP, "process", size[2]);
        pool(block, means, sds);
    }
    arena_free(&arena);
    return ok;
}

bool volatility_summarize(Block *block, const Store *store, Error *error)
{
    *block = (Block){.name = memory_format("volatility")};
    return summarize_paths(block, store, "h_mean", "h_sd", error);
}

bool log_scale_summarize(Block *block, const Store *store, Error *error)
{
    *block = (Block){.name = memory_format("log_scale")};
    return summarize_paths(block, store, "log_scale_mean", NULL, error);
}
