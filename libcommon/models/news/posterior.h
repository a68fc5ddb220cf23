/* What the news needs of a factor model's /posterior. */
#ifndef RAGGED_MODELS_NEWS_POSTERIOR_H
#define RAGGED_MODELS_NEWS_POSTERIOR_H

#include "models/chains/stored.h"
#include "models/news/parameters.h"

typedef struct {
    StoredRun run;
    int factors, error_lags, factor_lags;
} Posterior;

/* Checks the shapes, and refuses constraints. Always call stored_run_free on the run. */
bool posterior_open(Posterior *posterior, const Store *store, Error *error);

/*
 * The posterior mean of each series (standardised) and then each factor in one row of the panel.
 * Rows beyond the last are forecast draw by draw.
 */
bool posterior_means(const Posterior *posterior, int row, double *means, Error *error);

/* With the posterior's sizes, and zeroed. Release with arena_free. */
Parameters posterior_new_parameters(const Posterior *posterior);

/* One chain's means, with each factor turned so that its loadings agree from draw to draw. */
bool posterior_parameters(const Posterior *posterior, int chain, Parameters *parameters,
                          Error *error);

#endif
