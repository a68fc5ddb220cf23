#include "models/summary/volatility.h"

#include <math.h>
#include <stdlib.h>

/* The chains are equally long, so this is the law of total variance. */
static void pool(Block *block, const double *means, const double *sds)
{
    const size_t count = block->count, end = block->chains * count;
    block->estimate.mean = ARENA_NEW(&block->arena, double, count);
    block->estimate.sd = ARENA_NEW(&block->arena, double, count);
    for (size_t quantity = 0; quantity < count; quantity++) {
        double mean = 0, variance = 0;
        for (size_t i = quantity; i < end; i += count)
            mean += means[i] / block->chains;
        for (size_t i = quantity; i < end; i += count)
            variance += (sds[i] * sds[i] + (means[i] - mean) * (means[i] - mean)) / block->chains;
        block->estimate.mean[quantity] = mean;
        block->estimate.sd[quantity] = sqrt(variance);
    }
}

bool volatility_summarize(Block *block, const Store *store, Error *error)
{
    *block = (Block){.name = memory_format("volatility")};
    Shape shape = SHAPE(SHAPE_ANY, SHAPE_ANY, SHAPE_ANY);
    double *means = store_read_finite(store, "/posterior/h_mean", &shape, error);
    double *sds = means ? store_read_finite(store, "/posterior/h_sd", &shape, error) : NULL;
    const bool ok =
        sds && (shape.size[0] > 0 ||
                FAIL(error, "%s: /posterior/h_mean has no chains; run the sampler again",
                     store_name(store)));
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
