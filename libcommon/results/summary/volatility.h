/* The log-volatility paths, of which a sampler keeps each chain's running mean and sd only. */
#ifndef RAGGED_RESULTS_SUMMARY_VOLATILITY_H
#define RAGGED_RESULTS_SUMMARY_VOLATILITY_H

#include "results/summary/block.h"

/* Pools /posterior/h_mean and h_sd over the chains. The block has a mean and an sd, no more. */
bool volatility_summarize(Block *block, const Store *store, Error *error);

/* Pools /posterior/log_scale_mean likewise. The block has only a mean. */
bool log_scale_summarize(Block *block, const Store *store, Error *error);

#endif
