/* The arrays of a block, listed once for the writer and the reader of its group. */
#ifndef RAGGED_RESULTS_SUMMARY_PARTS_H
#define RAGGED_RESULTS_SUMMARY_PARTS_H

#include "results/summary/groups.h"

typedef enum { LEADING_NONE, LEADING_QUANTILE, LEADING_CHAIN } LeadingAxis;

typedef struct {
    unsigned bit;
    const char *name;
    size_t offset;       /* in a Block, of the pointer to its doubles */
    LeadingAxis leading; /* before the block's own axes */
} BlockPart;

/* All but PART_CONVERGED, which is of integers. */
static const BlockPart BLOCK_PARTS[] = {
    {PART_MEAN, "mean", offsetof(Block, estimate.mean), LEADING_NONE},
    {PART_SD, "sd", offsetof(Block, estimate.sd), LEADING_NONE},
    {PART_QUANTILES, "quantiles", offsetof(Block, estimate.quantiles), LEADING_QUANTILE},
    {PART_TRANSFORMED_MEAN, "transformed_mean", offsetof(Block, transformed.mean), LEADING_NONE},
    {PART_TRANSFORMED_SD, "transformed_sd", offsetof(Block, transformed.sd), LEADING_NONE},
    {PART_TRANSFORMED_QUANTILES, "transformed_quantiles", offsetof(Block, transformed.quantiles),
     LEADING_QUANTILE},
    {PART_LEVEL_MEAN, "level_mean", offsetof(Block, level.mean), LEADING_NONE},
    {PART_LEVEL_SD, "level_sd", offsetof(Block, level.sd), LEADING_NONE},
    {PART_LEVEL_QUANTILES, "level_quantiles", offsetof(Block, level.quantiles), LEADING_QUANTILE},
    {PART_RHAT, "rhat", offsetof(Block, rhat), LEADING_NONE},
    {PART_ESS_BULK, "ess_bulk", offsetof(Block, ess_bulk), LEADING_NONE},
    {PART_ESS_TAIL, "ess_tail", offsetof(Block, ess_tail), LEADING_NONE},
    {PART_INEFFICIENCY, "inefficiency", offsetof(Block, inefficiency), LEADING_NONE},
    {PART_CHAIN_MEAN, "chain_mean", offsetof(Block, chain_mean), LEADING_CHAIN},
};

#endif
