#include "io/folder.h"

#include "base/memory.h"
#include "io/file.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static void remove_in(const char *folder, const char *name)
{
    char *path = memory_format("%s/%s", folder, name);
    (void)remove(path);
    free(path);
}

/* The mark goes last, so that an interrupted removal can be finished. */
static void remove_files(const char *folder, const Names *files, const char *mark)
{
    for (int i = 0; i < files->count; i++)
        if (strcmp(files->items[i], mark) != 0)
            remove_in(folder, files->items[i]);
    remove_in(folder, mark);
    (void)rmdir(folder);
}

static void remove_draft(const Folder *folder)
{
    Names files = {0};
    if (file_exists_in(folder->draft, folder->mark) && file_list(folder->draft, "*", &files))
        remove_files(folder->draft, &files, folder->mark);
    names_free(&files);
}

static bool cannot_write(const char *path, Error *error)
{
    return FAIL(error, "%s: cannot write the folder: %s; move it, or write elsewhere", path,
                strerror(errno));
}

static void read_mark(Folder *folder)
{
    char *path = memory_format("%s/%s", folder->target, folder->mark);
    Names listed = file_lines(path);
    folder->unlisted = listed.count == 0 && file_is_regular(path);
    for (int i = 0; i < listed.count; i++)
        if (!strchr(listed.items[i], '/'))
            names_add(&folder->ours, listed.items[i]);
    names_free(&listed);
    free(path);
}

bool folder_begin(Folder *folder, const char *target, const char *mark, Error *error)
{
    *folder = (Folder){.target = memory_format("%s", target),
                       .draft = memory_format("%s.partial", target),
                       .mark = mark};
    read_mark(folder);
    remove_draft(folder);
    (void)rmdir(folder->draft);
    char *path = memory_format("%s/%s", folder->draft, mark);
    const int file = mkdir(folder->draft, 0777) == 0 ? creat(path, 0666) : -1;
    free(path);
    return (file >= 0 && close(file) == 0) || cannot_write(folder->draft, error);
}

/* The mark names itself, so that it is never empty. */
static bool write_mark(const Folder *folder, const Names *files, Error *error)
{
    char *path = memory_format("%s/%s", folder->target, folder->mark);
    const bool ok = file_write_lines(path, files, error);
    free(path);
    return ok;
}

static bool claim(Folder *folder, const Names *files, Error *error)
{
    for (int i = 0; i < files->count; i++) {
        const char *name = files->items[i];
        if (names_find(&folder->ours, name) >= 0)
            continue;
        if (!folder->unlisted && file_exists_in(folder->target, name))
            return FAIL(error, "%s/%s: is in the way, and ragged did not write it; move it",
                        folder->target, name);
        names_add(&folder->ours, name);
    }
    if (mkdir(folder->target, 0777) != 0 && !file_is_folder(folder->target))
        return cannot_write(folder->target, error);
    return write_mark(folder, &folder->ours, error);
}

static bool move_over(const Folder *folder, const char *name, Error *error)
{
    char *from = memory_format("%s/%s", folder->draft, name);
    char *to = memory_format("%s/%s", folder->target, name);
    const bool ok = rename(from, to) == 0 || cannot_write(folder->target, error);
    free(from);
    free(to);
    return ok;
}

bool folder_commit(Folder *folder, Error *error)
{
    Names files = {0};
    bool ok = (file_list(folder->draft, "*", &files) || cannot_write(folder->draft, error)) &&
              claim(folder, &files, error);
    for (int i = 0; ok && i < files.count; i++)
        ok = strcmp(files.items[i], folder->mark) == 0 || move_over(folder, files.items[i], error);
    for (int i = 0; ok && i < folder->ours.count; i++)
        if (names_find(&files, folder->ours.items[i]) < 0)
            remove_in(folder->target, folder->ours.items[i]);
    ok = ok && (folder->ours.count == files.count || write_mark(folder, &files, error));
    names_free(&files);
    return ok;
}

void folder_clear(const Folder *folder)
{
    remove_files(folder->target, &folder->ours, folder->mark);
}

void folder_close(Folder *folder)
{
    if (folder->draft)
        remove_draft(folder);
    names_free(&folder->ours);
    free(folder->draft);
    free(folder->target);
}
