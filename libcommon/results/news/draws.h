/* The functions of posterior.h, for a store that has /posterior. */
#ifndef RAGGED_RESULTS_NEWS_DRAWS_H
#define RAGGED_RESULTS_NEWS_DRAWS_H

#include "results/news/posterior.h"

/* Sets the run and the sizes. */
bool news_draws_open(Posterior *posterior, const Store *store, Error *error);

/* Adds the means to zeroed arrays: f is [time][factor], and y_missing is [cell]. */
bool news_draws_average(const Posterior *posterior, double *f, double *y_missing, Error *error);

/* Adds the mean forecasts to `ahead` zeroed rows of a grid. */
bool news_draws_forecast(const Posterior *posterior, int ahead, double *rows, Error *error);

bool news_draws_parameters(const Posterior *posterior, int chain, Parameters *parameters,
                           Error *error);
bool news_draws_spread(const Posterior *posterior, int chain, double *spread, Error *error);

#endif
