/* From two posteriors to their news. */
#ifndef RAGGED_MODELS_NEWS_EXPLAIN_H
#define RAGGED_MODELS_NEWS_EXPLAIN_H

#include "models/news/news.h"
#include "models/news/pair.h"

/* NULL on failure. */
News *news_explain(const Store *old, const Store *new, const NewsRequest *request, Error *error);

#endif
