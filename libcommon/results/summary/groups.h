/* A summary in a store: a group for each block, and /summary for what they share. */
#ifndef RAGGED_RESULTS_SUMMARY_GROUPS_H
#define RAGGED_RESULTS_SUMMARY_GROUPS_H

#include "results/summary/summary.h"

/* `source` is the store that was summarised, whose sampler's attributes are kept. */
bool summary_write(const Summary *summary, const Store *source, Store *store, Error *error);

/*
 * Reads back /factor: its mean, sd, quantiles, rhat, ess_bulk and converged. Where another program
 * left out the last, it follows from the default limit on R-hat.
 */
Summary *summary_read_factors(const Store *store, Error *error);

/* Reads back /aggregate in the same way, with its levels. */
Summary *summary_read_aggregates(const Store *store, Error *error);

#endif
