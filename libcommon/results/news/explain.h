/* From two posteriors to their news. */
#ifndef RAGGED_RESULTS_NEWS_EXPLAIN_H
#define RAGGED_RESULTS_NEWS_EXPLAIN_H

#include "results/news/news.h"
#include "results/news/pair.h"

/* NULL on failure. */
News *news_explain(const Store *old, const Store *new, const NewsRequest *request, Error *error);

#endif
