/*
 * A flat folder of results that the user may keep other files in. The new results are written in
 * TARGET.partial and then moved over one by one. A hidden file, the mark, lists those that are
 * ours: no other is replaced or removed.
 */
#ifndef RAGGED_IO_FOLDER_H
#define RAGGED_IO_FOLDER_H

#include "base/error.h"
#include "io/names.h"

typedef struct {
    char *target, *draft;
    const char *mark; /* its name */
    Names ours;       /* the files of the last results */
    bool unlisted;    /* the mark is empty, as early releases left it: any name may be replaced */
} Folder;

/* Creates the draft. Always call folder_close. */
bool folder_begin(Folder *folder, const char *target, const char *mark, Error *error);

/* Fails, before it moves anything, if a new file has the name of one of the user's. */
bool folder_commit(Folder *folder, Error *error);

/* Removes the last results, and the folder if they were all that it held. */
void folder_clear(const Folder *folder);

/* Discards what was not committed. Accepts a zeroed Folder. */
void folder_close(Folder *folder);

#endif
