#include "report/data/stage_files.h"

#include "base/memory.h"
#include "results/news/group.h"

#include <stdlib.h>

Store *stage_file_open(const char *folder, const char *name, Error *error)
{
    char *path = memory_format("%s/%s", folder, name);
    Store *store = store_open(path, error);
    free(path);
    return store;
}

bool stage_file_news(const char *folder, News **news, Error *error)
{
    *news = NULL;
    if (!file_exists_in(folder, "news.h5"))
        return true;
    Store *store = stage_file_open(folder, "news.h5", error);
    *news = store ? news_read(store, error) : NULL;
    store_close(store);
    return *news != NULL;
}
