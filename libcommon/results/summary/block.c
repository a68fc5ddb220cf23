#include "results/summary/block.h"

#include "stats/quantile.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

void block_free(Block *block)
{
    free(block->name);
    for (int axis = 0; axis < block->rank; axis++)
        axis_free(&block->axes[axis]);
    arena_free(&block->arena);
    *block = (Block){0};
}

void block_add_axis(Block *block, const Store *store, const char *group, const char *name,
                    int length)
{
    Axis axis = axis_read(store, group, name, length);
    /* netCDF readers do not take one dimension twice, as a covariance matrix would have it. */
    for (int other = 0; other < block->rank; other++)
        if (strcmp(block->axes[other].name, axis.name) == 0) {
            free(axis.name);
            axis.name = memory_format("%s_%d", name, block->rank + 1);
        }
    block->axes[block->rank++] = axis;
}

int block_position(const Block *block, int quantity, int axis)
{
    for (int inner = block->rank - 1; inner > axis; inner--)
        quantity /= block->axes[inner].length;
    return quantity % block->axes[axis].length;
}

static double *new_unknowns(Block *block, size_t count)
{
    double *values = ARENA_NEW(&block->arena, double, count);
    for (size_t i = 0; i < count; i++)
        values[i] = NAN;
    return values;
}

Estimate block_new_estimate(Block *block)
{
    return (Estimate){.mean = new_unknowns(block, block->count),
                      .sd = new_unknowns(block, block->count),
                      .quantiles = new_unknowns(block, (size_t)N_QUANTILES * block->count)};
}

void block_set_estimate(const Block *block, Estimate *estimate, int quantity,
                        const DrawSummary *summary)
{
    estimate->mean[quantity] = summary->mean;
    estimate->sd[quantity] = summary->sd;
    for (size_t q = 0; q < N_QUANTILES; q++)
        estimate->quantiles[q * block->count + quantity] = summary->quantiles[q];
}

void block_set_transformed(Block *block, int quantity, double scale, double center)
{
    const Estimate *standard = &block->estimate;
    block->transformed.mean[quantity] = standard->mean[quantity] * scale + center;
    block->transformed.sd[quantity] = standard->sd[quantity] * scale;
    for (int i = quantity; i < N_QUANTILES * block->count; i += block->count)
        block->transformed.quantiles[i] = standard->quantiles[i] * scale + center;
}

void block_allocate_results(Block *block)
{
    Arena *arena = &block->arena;
    block->estimate = block_new_estimate(block);
    block->rhat = ARENA_NEW(arena, double, block->count);
    block->ess_bulk = ARENA_NEW(arena, double, block->count);
    block->ess_tail = ARENA_NEW(arena, double, block->count);
    block->inefficiency = ARENA_NEW(arena, double, block->count);
    block->chain_mean = ARENA_NEW(arena, double, (size_t)block->chains * block->count);
    block->converged = ARENA_NEW(arena, int, block->count);
}

void block_set_results(Block *block, int quantity, const DrawSummary *summary,
                       const double *chain_mean, int thin, double rhat_limit)
{
    const double sweeps = (double)thin * block->chains * block->draws;
    block_set_estimate(block, &block->estimate, quantity, summary);
    block->rhat[quantity] = summary->rhat;
    block->ess_bulk[quantity] = summary->ess_bulk;
    block->ess_tail[quantity] = summary->ess_tail;
    block->inefficiency[quantity] = sweeps / summary->ess_bulk;
    block->converged[quantity] = diagnostics_converged(summary, rhat_limit);
    for (size_t chain = 0; chain < (size_t)block->chains; chain++)
        block->chain_mean[chain * block->count + quantity] = chain_mean[chain];
}

int block_unconverged(const Block *block)
{
    int count = 0;
    for (int i = 0; block->converged && i < block->count; i++)
        count += !block->converged[i];
    return count;
}

static double badness(const Block *block, int quantity)
{
    if (isnan(block->rhat[quantity]))
        return block->converged[quantity] ? 0 : INFINITY;
    return block->rhat[quantity];
}

int block_worst(const Block *block, int first, int count)
{
    int worst = first;
    for (int i = first + 1; i < first + count; i++)
        if (badness(block, i) > badness(block, worst))
            worst = i;
    return worst;
}

Spread block_inefficiency(const Block *block)
{
    Arena arena = {0};
    double *known = ARENA_NEW(&arena, double, block->count);
    size_t count = 0;
    for (int i = 0; i < block->count; i++)
        if (!isnan(block->inefficiency[i]))
            known[count++] = block->inefficiency[i];
    Ranked *sorted = ARENA_NEW(&arena, Ranked, count);
    quantile_sort(known, count, sorted, ARENA_NEW(&arena, Ranked, count));
    Spread spread = {NAN, NAN, NAN};
    if (count)
        spread = (Spread){quantile_of_sorted(sorted, count, 0.5),
                          quantile_of_sorted(sorted, count, 0.95), sorted[count - 1].value};
    arena_free(&arena);
    return spread;
}
