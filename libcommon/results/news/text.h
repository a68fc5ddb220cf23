/* The news as CSV and as a table. */
#ifndef RAGGED_RESULTS_NEWS_TEXT_H
#define RAGGED_RESULTS_NEWS_TEXT_H

#include "base/error.h"
#include "results/news/news.h"

#include <stdio.h>

/* FOLDER/news.csv, news_by_group.csv and news_by_series.csv. */
bool news_write_csv(const News *news, const char *folder, Error *error);

/* Each target's parts and its largest release, and the series that were renamed or added. */
void news_print_table(const News *news, FILE *stream);

#endif
