/* What the pipeline's stages leave in a folder: results, and the messages of those that failed. */
#ifndef RAGGED_REPORT_DATA_STAGE_FILES_H
#define RAGGED_REPORT_DATA_STAGE_FILES_H

#include "io/file.h"
#include "io/store.h"
#include "results/news/news.h"

Store *stage_file_open(const char *folder, const char *name, Error *error);

/* The folder's news.h5; *news is NULL if there is none. */
bool stage_file_news(const char *folder, News **news, Error *error);

#endif
