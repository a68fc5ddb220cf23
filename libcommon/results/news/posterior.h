/* What the news needs of a factor model's run: from its draws, or from a summary's digest. */
#ifndef RAGGED_RESULTS_NEWS_POSTERIOR_H
#define RAGGED_RESULTS_NEWS_POSTERIOR_H

#include "gauss/constraints.h"
#include "models/bridge/group.h"
#include "models/dfm/files/draws.h"
#include "results/news/parameters.h"

typedef struct {
    StoredRun run;
    DfmDraws draws; /* of a digest, only the sizes and trend_series: it has no draws */
    Constraints constraints;
    Pooling pooling; /* without periods if there was no bridge */
} Posterior;

/* Checks the shapes. Always call posterior_free. */
bool posterior_open(Posterior *posterior, const Store *store, Error *error);
void posterior_free(Posterior *posterior);

/*
 * A new grid of posterior means, the series standardised; NULL on failure. It holds the sample and
 * then `ahead` more rows, which are forecast draw by draw.
 */
double *posterior_means(const Posterior *posterior, int ahead, Error *error);

/* With the posterior's sizes, and zeroed. Release with arena_free. */
Parameters posterior_new_parameters(const Posterior *posterior);

/* One chain's means, with each factor turned so that its loadings agree from draw to draw. */
bool posterior_parameters(const Posterior *posterior, int chain, Parameters *parameters,
                          Error *error);

enum { SPREAD_OF_VOLATILITY, SPREAD_OF_TAIL, SPREADS };

/*
 * [spread][process] Of an update: one chain's posterior standard deviations of the two terms of a
 * log-variance, at the end of the data.
 */
bool posterior_spread(const Posterior *posterior, int chain, double *spread, Error *error);

#endif
