/*
 * A flat folder that is replaced as a whole. It is filled as TARGET.partial and then renamed. A
 * hidden mark tells our folders from the user's, which are never emptied.
 */
#ifndef RAGGED_REPORT_PAGE_FOLDER_H
#define RAGGED_REPORT_PAGE_FOLDER_H

#include "base/error.h"

typedef struct {
    char *target, *draft;
} Folder;

bool folder_begin(Folder *folder, const char *target, Error *error);
bool folder_commit(Folder *folder, Error *error);

/* Discards what was not committed. Accepts a zeroed Folder. */
void folder_close(Folder *folder);

#endif
