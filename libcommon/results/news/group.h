/* The group /news. */
#ifndef RAGGED_RESULTS_NEWS_GROUP_H
#define RAGGED_RESULTS_NEWS_GROUP_H

#include "io/store.h"
#include "results/news/news.h"

/* Also sets the root attributes vintage and simulated. */
bool news_write(const News *news, Store *store, Error *error);

/* NULL on failure. */
News *news_read(const Store *store, Error *error);

#endif
