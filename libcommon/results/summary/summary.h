/* The summary of a whole /posterior, and the question whether it has converged. */
#ifndef RAGGED_RESULTS_SUMMARY_SUMMARY_H
#define RAGGED_RESULTS_SUMMARY_SUMMARY_H

#include "models/chains/convergence.h"
#include "panel/pattern.h"
#include "panel/target.h"
#include "results/summary/block.h"

typedef struct {
    Block *blocks;
    int n_blocks;
    const Block *factor, *missing, *aggregate, *trend,
        *trend_growth; /* among the blocks, or NULL */
    int latest;        /* the factors' row for the latest month */
    double rhat_limit;
    char *vintage; /* "" if unknown */
    bool simulated;
    Panel *panel; /* NULL if the store has none, as may the pattern */
    Pattern *pattern;
    Targets targets;
} Summary;

/* With the store's vintage, panel, pattern and targets, and no blocks yet. */
Summary *summary_new(const Store *store, Error *error);

/* Fails if the scope is of factors and there are none. */
Summary *summary_compute(const Store *store, const Convergence *convergence, Error *error);
void summary_free(Summary *summary);

bool summary_converged(const Summary *summary, Scope scope);

#endif
