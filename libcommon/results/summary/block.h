/* The summary of one array of /posterior. Its quantities are counted in row-major order. */
#ifndef RAGGED_RESULTS_SUMMARY_BLOCK_H
#define RAGGED_RESULTS_SUMMARY_BLOCK_H

#include "base/memory.h"
#include "io/array.h"
#include "results/summary/axis.h"
#include "stats/diagnostics.h"

typedef struct {
    double *mean, *sd; /* [quantity] */
    double *quantiles; /* [quantile][quantity] */
} Estimate;

/* An array that does not apply to a block is NULL. */
typedef struct {
    char *name; /* of its group: "factor" for the array f */
    int rank, count, chains, draws;
    Axis axes[SHAPE_MAX_RANK];
    Estimate estimate;
    Estimate transformed, level;        /* in their series' units */
    double *rhat, *ess_bulk, *ess_tail; /* [quantity] */
    double *inefficiency;               /* [quantity] sweeps for one effective draw */
    double *chain_mean;                 /* [chain][quantity] */
    int *converged;                     /* [quantity] */
    int *cells;                         /* [quantity] for sums of missing cells, the last of them */
    Arena arena;
} Block;

/* Of /posterior/ARRAY. On failure too, the block is the caller's to free. */
bool block_summarize(Block *block, const Store *store, const char *array, double rhat_limit,
                     Error *error);
void block_free(Block *block);

/* Appends an axis, with labels from the group if it has them. */
void block_add_axis(Block *block, const Store *store, const char *group, const char *name,
                    int length);

/* A quantity's position along one axis. */
int block_position(const Block *block, int quantity, int axis);

/* An estimate of NaN for each of the block's quantities, and the way to fill one in. */
Estimate block_new_estimate(Block *block);
void block_set_estimate(const Block *block, Estimate *estimate, int quantity,
                        const DrawSummary *summary);

/* Fills in a quantity of `transformed`: its estimate times a positive scale, plus a center. */
void block_set_transformed(Block *block, int quantity, double scale, double center);

/* Room for the estimate and its diagnostics, and the way to fill them in. */
void block_allocate_results(Block *block);
void block_set_results(Block *block, int quantity, const DrawSummary *summary,
                       const double *chain_mean, int thin, double rhat_limit);

int block_unconverged(const Block *block);

/* The quantity with the largest R-hat among count > 0 from `first`; the unconverged come first. */
int block_worst(const Block *block, int first, int count);

typedef struct {
    double median, q95, maximum;
} Spread;

/* Over the quantities that have an inefficiency factor; NaN if none has. */
Spread block_inefficiency(const Block *block);

#endif
