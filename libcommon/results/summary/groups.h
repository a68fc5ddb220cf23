/* A summary in a store: a group for each block, and /summary for what they share. */
#ifndef RAGGED_RESULTS_SUMMARY_GROUPS_H
#define RAGGED_RESULTS_SUMMARY_GROUPS_H

#include "results/summary/summary.h"

/* `source` is the store that was summarised, whose sampler's attributes are kept. */
bool summary_write(const Summary *summary, const Store *source, Store *store, Error *error);

/* The arrays that a block's group may hold, as bits. */
enum {
    PART_MEAN = 1 << 0,
    PART_SD = 1 << 1,
    PART_QUANTILES = 1 << 2,
    PART_TRANSFORMED_MEAN = 1 << 3,
    PART_TRANSFORMED_SD = 1 << 4,
    PART_TRANSFORMED_QUANTILES = 1 << 5,
    PART_LEVEL_MEAN = 1 << 6,
    PART_LEVEL_SD = 1 << 7,
    PART_LEVEL_QUANTILES = 1 << 8,
    PART_RHAT = 1 << 9,
    PART_ESS_BULK = 1 << 10,
    PART_ESS_TAIL = 1 << 11,
    PART_INEFFICIENCY = 1 << 12,
    PART_CHAIN_MEAN = 1 << 13,
    PART_CONVERGED = 1 << 14,
    PARTS_FINITE = 1 << 15 /* asks block_read to refuse NaN and infinities */
};

/* Those that the group /NAME holds. Another program's summary may have few. */
unsigned block_stored_parts(const Store *store, const char *name);

/*
 * Adds some parts of the group /NAME to a block that is zeroed, or that has other parts of it.
 * `shape` is that of the means, and its SHAPE_ANY become the sizes found; NULL is any shape,
 * for parts that have no axis of quantiles or chains.
 * The block gets no axes. On failure too, it is the caller's to free.
 */
bool block_read(Block *block, const Store *store, const char *name, Shape *shape, unsigned parts,
                Error *error);

/* What /summary says of the run. Where it is silent a text is NULL, and a number 0. */
typedef struct {
    bool factor_model;         /* the sampler was gibbs-dfm */
    char *preset, *departures; /* the model's name, and how it differs from the paper's */
    Names anchors;
    int thin;
    double rhat_limit; /* the default, if silent */
} Method;

Method method_read(const Store *store);
void method_free(Method *method);

/*
 * Reads back /factor: its mean, sd, quantiles, rhat, ess_bulk and converged. Where another program
 * left out the last, it follows from the default limit on R-hat.
 */
Summary *summary_read_factors(const Store *store, Error *error);

/* The positions in the panel of the series that label /trend, as a new array; NULL on failure. */
int *summary_read_trend_series(const Store *store, const Panel *panel, int count, Error *error);

/* Fails unless the store has /summary or /aggregate. */
bool summary_require(const Store *store, Error *error);

/*
 * Reads back what periods.h needs, as /factor and with levels: /aggregate if there is one, and
 * /missing if a target is not aggregated. Without either, the summary has no blocks.
 */
Summary *summary_read_periods(const Store *store, Error *error);

/* The same, and /missing also if there is no target. */
Summary *summary_read_edge(const Store *store, Error *error);

#endif
