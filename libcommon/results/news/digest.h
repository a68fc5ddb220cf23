/*
 * The group /digest of a summary: each chain's mean parameters, and a year of mean forecasts. With
 * the summary's own means, that is all that the news needs of the draws.
 */
#ifndef RAGGED_RESULTS_NEWS_DIGEST_H
#define RAGGED_RESULTS_NEWS_DIGEST_H

#include "results/news/posterior.h"

enum { DIGEST_MONTHS_AHEAD = 12 };

/* Writes nothing unless `source` holds the whole posterior of a factor model. */
bool digest_keep(const Store *source, Store *store, Error *error);

/* As the functions of draws.h. */
bool digest_open(Posterior *posterior, const Store *store, Error *error);
bool digest_average(const Posterior *posterior, double *f, double *y_missing, Error *error);
bool digest_forecast(const Posterior *posterior, int ahead, double *rows, Error *error);
bool digest_parameters(const Posterior *posterior, int chain, Parameters *parameters, Error *error);
bool digest_spread(const Posterior *posterior, int chain, double *spread, Error *error);

#endif
