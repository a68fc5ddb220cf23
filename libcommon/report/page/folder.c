#include "report/page/folder.h"

#include "base/memory.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#define MARK ".written-by-report"

static bool may_replace(const char *path, Error *error)
{
    char *mark = memory_format("%s/" MARK, path);
    const bool ours = access(mark, F_OK) == 0 || rmdir(path) == 0 || errno == ENOENT;
    free(mark);
    return ours || FAIL(error, "%s: is in the way, and not a report's folder; move it", path);
}

/* The mark goes last, so that an interrupted removal can be finished. */
static void remove_folder(const char *path)
{
    DIR *folder = opendir(path);
    if (!folder)
        return;
    for (const struct dirent *entry; (entry = readdir(folder));)
        if (strcmp(entry->d_name, MARK) != 0)
            (void)unlinkat(dirfd(folder), entry->d_name, 0);
    (void)unlinkat(dirfd(folder), MARK, 0);
    (void)closedir(folder);
    (void)rmdir(path);
}

static bool cannot_create(const char *path, Error *error)
{
    return FAIL(error, "%s: cannot create the folder: %s; move it, or write elsewhere", path,
                strerror(errno));
}

bool folder_begin(Folder *folder, const char *target, Error *error)
{
    char *draft = memory_format("%s.partial", target);
    if (!may_replace(target, error) || !may_replace(draft, error)) {
        free(draft);
        return false;
    }
    *folder = (Folder){.target = memory_format("%s", target), .draft = draft};
    remove_folder(draft);
    char *mark = memory_format("%s/" MARK, draft);
    const int file = mkdir(draft, 0777) == 0 ? creat(mark, 0666) : -1;
    const bool ok = (file >= 0 && close(file) == 0) || cannot_create(draft, error);
    free(mark);
    return ok;
}

bool folder_commit(Folder *folder, Error *error)
{
    remove_folder(folder->target);
    return rename(folder->draft, folder->target) == 0 || cannot_create(folder->target, error);
}

void folder_close(Folder *folder)
{
    if (folder->draft)
        remove_folder(folder->draft);
    free(folder->draft);
    free(folder->target);
}
