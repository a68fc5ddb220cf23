#include "report/data/stage_files.h"

#include "base/memory.h"
#include "results/news/group.h"

#include <dirent.h>
#include <fnmatch.h>
#include <stdlib.h>
#include <unistd.h>

bool stage_file_exists(const char *folder, const char *name)
{
    char *path = memory_format("%s/%s", folder, name);
    const bool found = access(path, F_OK) == 0;
    free(path);
    return found;
}

bool stage_files_list(const char *folder, const char *pattern, Names *names)
{
    struct dirent **entries;
    const int count = scandir(folder, &entries, NULL, alphasort);
    if (count < 0)
        return false;
    for (int i = 0; i < count; i++) {
        if (fnmatch(pattern, entries[i]->d_name, 0) == 0)
            names_add(names, entries[i]->d_name);
        free(entries[i]);
    }
    free(entries);
    return true;
}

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
    if (!stage_file_exists(folder, "news.h5"))
        return true;
    Store *store = stage_file_open(folder, "news.h5", error);
    *news = store ? news_read(store, error) : NULL;
    store_close(store);
    return *news != NULL;
}
