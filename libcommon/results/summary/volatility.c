#include "results/summary/volatility.h"

#include <math.h>
#include <stdlib.h>

/* The chains are equally long, so this is the law of total variance. `sds` may be NULL. */
static void pool(Block *block, const double *means, const double *sds)
{
    const size_t count = block->count, end = block->chains * count;
    block->estimate.mean = ARENA_NEW(&block->arena, double, count);
    block->estimate.sd = sds ? ARENA_NEW(&block->arena, double, count) : NULL;
    for (size_t quantity = 0; quantity < count; quantity++) {
        double mean = 0, variance = 0;
        for (size_t i = quantity; i < end; i += count)
            mean += means[i] / block->chains;
        block->estimate.mean[quantity] = mean;
        if (!sds)
            continue;
        for (size_t i = quantity; i < end; i += count)
            variance += (sds[i] * sds[i] + (means[i] - mean) * (means[i] - mean)) / block->chains;
        block->estimate.sd[quantity] = sqrt(variance);
    }
}

static bool summarize_paths(Block *block, const Store *store, const char *mean_path,
                            const char *sd_path, Error *error)
{
    Shape shape = SHAPE(SHAPE_ANY, SHAPE_ANY, SHAPE_ANY);
    double *means = store_read_finite(store, mean_path, &shape, error);
    double *sds = means && sd_path ? store_read_finite(store, sd_path, &shape, error) : NULL;
    const bool ok = means && (sds || !sd_path) &&
                    (shape.size[0] > 0 || FAIL(error, "%s: %s has no chains; run the sampler again",
                                               store_name(store), mean_path));
    if (ok) {
        block->chains = shape.size[0];
        block->count = shape.size[1] * shape.size[2];
        block_add_axis(block, store, "/posterior", "time", shape.size[1]);
        block_add_axis(block, store, "/posterior", "process", shape.size[2]);
        pool(block, means, sds);
    }
    free(means);
    free(sds);
    return ok;
}

bool volatility_summarize(Block *block, const Store *store, Error *error)
{
    *block = (Block){.name = memory_format("volatility")};
    return summarize_paths(block, store, "/posterior/h_mean", "/posterior/h_sd", error);
}

bool log_scale_summarize(Block *block, const Store *store, Error *error)
{
    *block = (Block){.name = memory_format("log_scale")};
    return summarize_paths(block, store, "/posterior/log_scale_mean", NULL, error);
}
