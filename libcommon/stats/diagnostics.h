/*
 * The summary of one quantity's draws, with the rank-normalised split R-hat and the bulk and tail
 * effective sample sizes of Vehtari, Gelman, Simpson, Carpenter and Buerkner (2021).
 */
#ifndef RAGGED_STATS_DIAGNOSTICS_H
#define RAGGED_STATS_DIAGNOSTICS_H

#include <stdbool.h>

/* Positions along a summary's quantile axis. */
enum { Q05, Q16, Q50, Q84, Q95, N_QUANTILES };

/* 5, 16, 50, 84 and 95%. */
extern const double QUANTILE_LEVELS[N_QUANTILES];

typedef struct {
    double mean, sd, quantiles[N_QUANTILES];
    double rhat;               /* NaN if constant, or with under 4 draws a chain */
    double ess_bulk, ess_tail; /* NaN if constant, or with under 12 draws a chain */
    bool constant;             /* all draws are equal, and there are enough of them for R-hat */
} DrawSummary;

/* Workspace for any number of quantities with the same chains and draws, both at least 1. */
typedef struct Diagnostics Diagnostics;

Diagnostics *diagnostics_new(int chains, int draws);
void diagnostics_free(Diagnostics *diagnostics);

/* Of finite x[chain][draw]. Also fills chain_means[chain], unless that is NULL. */
DrawSummary diagnostics_summarize(Diagnostics *diagnostics, const double *x, double *chain_means);

/* The same without the effective sample sizes, which is faster. */
DrawSummary diagnostics_check(Diagnostics *diagnostics, const double *x);

/* Only the moments and quantiles, which is faster still. */
DrawSummary diagnostics_describe(Diagnostics *diagnostics, const double *x, double *chain_means);

static inline bool diagnostics_converged(const DrawSummary *summary, double rhat_limit)
{
    return summary->constant || summary->rhat < rhat_limit;
}

#endif
