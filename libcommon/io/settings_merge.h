/* Settings files laid over one another. */
#ifndef RAGGED_IO_SETTINGS_MERGE_H
#define RAGGED_IO_SETTINGS_MERGE_H

#include "base/error.h"

#include <jansson.h>

/* Gives `settings` each setting of a file, a preset or, for "-", standard input. */
bool settings_merge(json_t *settings, const char *name, Error *error);

/* As an indented file. NULL is standard output. */
bool settings_write(const json_t *settings, const char *path, Error *error);

#endif
